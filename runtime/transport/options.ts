import type { ApiError } from './api-error.js';
import type { Validators } from './check-result.js';
import type { Verdict } from './classify.js';

type Awaitable<Value> = Value | PromiseLike<Value>;

/** A value, or a function that is asked for it before each request. */
export type Provided<Value> = Value | (() => Awaitable<Value | null | undefined>);

/** Header names and values. One whose value is `undefined` is not sent. */
export type HeaderValues = Headers | Readonly<Record<string, string | undefined>>;

/** A client's credentials. An OpenAPI operation sends only those that it asks for. */
export interface Auth {
  /** Gives the bearer token, or nothing when signed out. */
  getToken?(): Awaitable<string | null | undefined>;
  /** Called once when the server rejects the token. Gives a new token, or nothing to let calls fail. */
  refreshToken?(rejectedToken: string | undefined): Awaitable<string | null | undefined>;
  /** For HTTP basic authentication. */
  readonly basic?: Provided<{ readonly username: string; readonly password: string }> | undefined;
  /** API keys, by the name of their security scheme. */
  readonly apiKeys?: Readonly<Record<string, Provided<string> | undefined>> | undefined;
}

/** One attempt at a call, as an interceptor sees it: with its credentials. */
export interface ApiRequest {
  /** The operation's name. */
  readonly operation: string;
  /** The arguments that the caller gave. */
  readonly variables: unknown;
  readonly method: string;
  readonly url: string;
  readonly headers: Headers;
  readonly body: BodyInit | undefined;
  readonly signal: AbortSignal;
}

/** Wraps each attempt. It may change the request, look at the response, or answer by itself. */
export type Interceptor = (
  request: ApiRequest,
  next: (request: ApiRequest) => Promise<Response>,
) => Awaitable<Response>;

/** What every generated client takes. */
export interface ClientOptions {
  /** The GraphQL endpoint, or the base URL of an OpenAPI server. */
  readonly url: string;
  readonly auth?: Auth | undefined;
  /** Sent with every request. */
  readonly headers?: Provided<HeaderValues> | undefined;
  /** Stands in for the global `fetch`. */
  readonly fetch?: ((url: string, init: RequestInit) => Awaitable<Response>) | undefined;
  /** The limit for one attempt, body included; 0 for none. @defaultValue 30000 */
  readonly timeoutMs?: number | undefined;
  /** The largest body, or event of a stream, that is read. @defaultValue 256 MiB */
  readonly maxResponseBytes?: number | undefined;
  /** How deeply the JSON of a body or an event may nest. @defaultValue 500 */
  readonly maxResponseDepth?: number | undefined;
  /** How many more times to try a request that is safe to repeat. @defaultValue 0 */
  readonly retries?: number | undefined;
  /** Says what a failure means, for a server with its own ways. Nothing leaves it to Tenon. */
  readonly classify?: ((error: ApiError) => Verdict | undefined) | undefined;
  /** The first is the outermost. */
  readonly interceptors?: readonly Interceptor[] | undefined;
  /** Checks each result, and fails the call with `decode`. `validators: 'zod'` writes these. */
  readonly validators?: Validators | undefined;
}

/** The second parameter of every client method. */
export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
  /** Sent on top of the client's headers and credentials. */
  readonly headers?: HeaderValues | undefined;
  /** Sent as `Idempotency-Key`. It also marks a write as safe to repeat. */
  readonly idempotencyKey?: string | undefined;
  /** Overrides the client's `timeoutMs`. */
  readonly timeoutMs?: number | undefined;
  /** Overrides the client's `retries`. */
  readonly retries?: number | undefined;
  /** `false` leaves out the client's `auth`: no credentials are sent and no token is refreshed. */
  readonly auth?: false | undefined;
  /** OpenAPI only: a query string to send in place of the one made from the arguments. */
  readonly search?: string | undefined;
}

export async function resolveProvided<Value extends string | object>(
  provided: Provided<Value> | undefined,
): Promise<Value | undefined> {
  return (typeof provided === 'function' ? await provided() : provided) ?? undefined;
}
