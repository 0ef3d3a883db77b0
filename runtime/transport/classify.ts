import { ApiError } from './api-error.js';

function hasCode(error: ApiError, ...codes: readonly string[]): boolean {
  return (
    error.errors?.some(({ extensions }) => codes.includes(String(extensions?.['code']))) ?? false
  );
}

export function isUnauthorized(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 401 || hasCode(error, 'UNAUTHENTICATED'));
}

/** The request may not have reached a working server, so the same one may succeed later. */
export function isPassing(error: unknown): error is ApiError {
  if (!(error instanceof ApiError)) return false;
  const { kind, status = 0, headers } = error;
  if (kind !== 'http') return kind !== 'graphql';
  // A 409 that names a wait is how servers say that the same idempotency key is being served.
  return (
    status >= 500 ||
    [408, 425, 429].includes(status) ||
    (status === 409 && !!headers?.has('retry-after'))
  );
}

/**
 * What a write's unreadable answer says: that it was `accepted`, as it is the operation's own or
 * empty; that some `page` came in its place, as from a captive portal; or nothing.
 */
export function meaningOf({ path, body }: ApiError): 'accepted' | 'page' | undefined {
  if (path !== undefined || body === undefined || body === '') return 'accepted';
  return typeof body === 'string' ? 'page' : undefined;
}

/** The server is unreachable or failing, as opposed to having said no. */
export function allowsFallback(error: unknown): boolean {
  if (isUnauthorized(error)) return false;
  return isPassing(error) || (error instanceof ApiError && hasCode(error, 'INTERNAL_SERVER_ERROR'));
}
