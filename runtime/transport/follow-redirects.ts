import { ApiError } from './api-error.js';
import type { ApiRequest, ClientOptions } from './options.js';
import type { Detour } from './reply.js';

const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 20;

/** Any other header may be a credential: an API key can have any name. */
const PUBLIC_HEADER = /^(accept(-language)?|content-type|idempotency-key|range|user-agent)$/;

/** The error for a connection that could not be made, or broke. */
export function offlineError(operation: string, cause: unknown): ApiError {
  return new ApiError('offline', `${operation} got no whole answer from the server.`, { cause });
}

/**
 * Fetches, following redirects by hand, because `fetch` itself would pass every header but
 * `Authorization` on to another origin.
 */
export async function followRedirects(
  request: ApiRequest,
  send: NonNullable<ClientOptions['fetch']>,
  querySecrets: readonly string[],
  onRedirect: (detour: Detour | undefined, status?: number) => void,
): Promise<Response> {
  const { operation, signal } = request;
  let { url, method, body } = request;
  const headers = new Headers(request.headers);
  const privateNames = [...headers.keys()].filter((name) => !PUBLIC_HEADER.test(name));
  // A browser hides where a redirect leads, so it must do the following, where that is safe.
  const browserFollows =
    'location' in globalThis &&
    querySecrets.length === 0 &&
    privateNames.every((name) => name === 'authorization');
  const redirect = browserFollows ? 'follow' : 'manual';

  for (let count = 0; ; count++) {
    let response: Response;
    try {
      response = await send(url, { method, headers, body: body ?? null, signal, redirect });
    } catch (cause) {
      throw cause instanceof ApiError ? cause : offlineError(operation, cause);
    }
    if (response.type === 'opaqueredirect') {
      const message = `${operation} was redirected, and the browser would pass its credentials on.`;
      throw new ApiError('http', message, { status: 0 });
    }
    if (response.redirected) {
      // The browser does not say whether a POST became a GET on the way.
      onRedirect(method !== 'POST' && isSameResource(url, response.url) ? undefined : 'elsewhere');
    }
    const next = count < MOST_REDIRECTS ? redirectTarget(response, url) : undefined;
    if (next === undefined) return response;
    response.body?.cancel().catch(() => undefined);

    if (next.origin !== new URL(request.url).origin) {
      for (const name of privateNames) headers.delete(name);
      for (const [name, value] of [...next.searchParams]) {
        if (querySecrets.includes(value)) next.searchParams.delete(name);
      }
    }
    const { status } = response;
    if (status === 303 ? method !== 'HEAD' : status < 303 && method === 'POST') {
      [method, body] = ['GET', undefined];
      headers.delete('content-type');
      onRedirect(status === 303 ? 'elsewhere' : 'dropped', status);
    } else onRedirect(isSameResource(url, next.href) ? undefined : 'elsewhere', status);
    url = next.href;
  }
}

function redirectTarget({ status, headers }: Response, from: string): URL | undefined {
  const location = headers.get('location');
  if (!REDIRECTS.includes(status) || location === null) return undefined;
  try {
    const target = new URL(location, from);
    return /^https?:$/.test(target.protocol) ? target : undefined;
  } catch {
    return undefined;
  }
}

/** A move to HTTPS, to another prefix or to a trailing slash keeps the path's last segment. */
function isSameResource(from: string, to: string): boolean {
  const lastOf = (url: string): string | undefined => /([^/]*)\/*(?:[?#]|$)/.exec(url)?.[1];
  return lastOf(from) === lastOf(to);
}
