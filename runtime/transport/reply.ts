import { ApiError, type ApiErrorDetails } from './api-error.js';
import { decodeText } from '../values/text.js';

/**
 * How redirects changed a request. With `dropped`, a write became a GET before anyone ran it. With
 * `elsewhere`, the answer is from another resource, which may be the write's result or a login page.
 */
export type Detour = 'dropped' | 'elsewhere';

/** Each check throws for a body or an event that is past the client's limit. */
export interface Limits {
  checkSize(size: number): void;
  checkDepth(text: string): void;
}

/** An answer of any status, read to its end unless it is an event stream. */
export interface Reply {
  readonly operation: string;
  readonly ok: boolean;
  readonly status: number;
  readonly headers: Headers;
  readonly detour?: Detour | undefined;
  readonly limits: Limits;
  /** Empty when there are `chunks`. */
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** An open event stream. Iterate it at once: leaving the loop is what closes the connection. */
  readonly chunks?: AsyncIterable<Uint8Array>;
}

/** The body as text, in the charset that it declares. */
export function replyText({ bytes, headers, limits }: Reply): string {
  const charset = /charset="?([\w-]+)/i.exec(headers.get('content-type') ?? '')?.[1];
  const text = decodeText(bytes, charset);
  limits.checkDepth(text);
  return text;
}

/** The body as JSON where it is JSON, as text otherwise, and `undefined` when it is empty. */
export function replyBody(reply: Reply): unknown {
  const text = replyText(reply);
  try {
    return JSON.parse(text);
  } catch {
    return text === '' ? undefined : text;
  }
}

/** Whether a body is HTML. Its media type does not tell: some servers call any text `text/html`. */
export function isPage(body: unknown): boolean {
  const tag =
    /<(!doctype html|html|head|body|meta|script|form|title|h1|p|div|a|center|iframe)[\s>]/i;
  return typeof body === 'string' && !/^\s*[[{"]/.test(body) && tag.test(body.slice(0, 8192));
}

/** The error for an answer whose status is not a success. */
export function httpError(reply: Reply, details?: ApiErrorDetails): ApiError {
  const { operation, status, headers } = reply;
  const message = `${operation} failed with HTTP status ${status}.`;
  return new ApiError('http', message, { status, headers, body: replyBody(reply), ...details });
}

/** The error for an answer that is not what was promised. `problem` is a clause: "it is not JSON". */
export function decodeError(reply: Reply, problem: string, details?: ApiErrorDetails): ApiError {
  const { operation, status, headers } = reply;
  const message = `The answer to ${operation} cannot be read: ${problem}.`;
  return new ApiError('decode', message, { status, headers, body: replyBody(reply), ...details });
}
