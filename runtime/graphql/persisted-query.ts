import { ApiError } from '../transport/api-error.js';

/** The request's `extensions` for a persisted query. With `miss`, the text goes too. */
export function persistedQuery(sha256Hash: string, miss: boolean): Record<string, unknown> {
  return { persistedQuery: { version: 1, sha256Hash, ...(miss ? { miss } : {}) } };
}

/** Whether the server refused a hash before running anything, so that even a write can be sent again. */
export function refusalOfHash(error: unknown): 'unknown' | 'unsupported' | 'required' | undefined {
  for (const { message, extensions, path } of (error instanceof ApiError && error.errors) || []) {
    // An error with a path is a resolver's, so the operation has run.
    if (path) return undefined;
    const said = `${message} ${String(extensions?.code)}`;
    if (/Persisted_?Query_?Not_?Found/i.test(said)) return 'unknown';
    if (/Persisted_?Query_?Not_?Supported/i.test(said)) return 'unsupported';
    if (/Persisted_?Query_?(Only|Id_?Required)|Not_?In_?Safelist/i.test(said)) return 'required';
  }
  return undefined;
}
