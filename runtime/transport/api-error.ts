import { SharedError } from '../values/across-copies.js';

/**
 * Why a call failed.
 * - `offline`: no answer, or the connection broke before the answer was whole.
 * - `timeout`, `aborted`: the time limit passed, or the caller's signal fired.
 * - `http`: a status outside 200 to 299.
 * - `graphql`: the server answered with GraphQL errors.
 * - `decode`: the answer is not what the API's description promises.
 */
export type ApiErrorKind = 'offline' | 'timeout' | 'aborted' | 'http' | 'graphql' | 'decode';

/** One entry of a GraphQL response's `errors`. */
export interface GraphqlError {
  readonly message: string;
  readonly path?: readonly (string | number)[];
  readonly locations?: readonly { readonly line: number; readonly column: number }[];
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** What an `ApiError` knows beyond its kind. */
export type ApiErrorDetails = Partial<
  Pick<ApiError, 'status' | 'headers' | 'body' | 'errors' | 'data' | 'path' | 'cause'>
>;

/** Every failure of a generated client's call. */
export class ApiError extends SharedError {
  protected static override readonly tenonClass: string = 'ApiError';
  override readonly name = 'ApiError';
  readonly kind: ApiErrorKind;
  /** The HTTP status, when there was an answer. */
  declare readonly status?: number;
  /** The answer's headers. */
  declare readonly headers?: Headers;
  /** The answer's body: parsed if it is JSON, and otherwise its text. */
  declare readonly body?: unknown;
  /** What a GraphQL server reported. */
  declare readonly errors?: readonly GraphqlError[];
  /** The partial data that came with GraphQL errors. */
  declare readonly data?: unknown;
  /** For `decode`: the keys that lead to the bad value. */
  declare readonly path?: readonly (string | number)[];

  constructor(kind: ApiErrorKind, message: string, details: ApiErrorDetails = {}) {
    const { cause, headers, ...rest } = details;
    super(message, cause === undefined ? undefined : { cause });
    this.kind = kind;
    Object.assign(this, rest);
    // Not enumerable, so that logging the error does not print a cookie.
    Object.defineProperty(this, 'headers', { value: headers });
  }
}
