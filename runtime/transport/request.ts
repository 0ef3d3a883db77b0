import type { ApiRequest } from './options.js';

/** One way in which a request proves who sends it. */
export type Credential =
  | { readonly kind: 'bearer' }
  | { readonly kind: 'basic' }
  | {
      readonly kind: 'apiKey';
      /** Its key in `auth.apiKeys`. */
      readonly scheme: string;
      readonly in: 'header' | 'query' | 'cookie';
      readonly name: string;
    };

/** What a protocol asks the transport to send. */
export interface TransportRequest {
  /** For interceptors and error messages. */
  readonly operation: string;
  /** For interceptors. */
  readonly variables: unknown;
  readonly method: string;
  /** The whole URL, query included. */
  readonly url: string;
  /** They override the client's headers, and the call's override them. */
  readonly headers?: Headers | Readonly<Record<string, string | undefined>> | undefined;
  /** The media types that the operation can read, best first. The client's own `Accept` may replace them. */
  readonly accept?: string | undefined;
  /** It may be sent more than once, so it cannot be a stream. */
  readonly body?: Exclude<BodyInit, ReadableStream> | undefined;
  /** Sending it twice does no harm. */
  readonly repeatable: boolean;
  /**
   * Alternatives, each a set of credentials that go together. The first that the client has in full
   * is sent; an empty list sends none. By default: the bearer token, or else basic.
   */
  readonly security?: readonly (readonly Credential[])[] | undefined;
  /** The operation declares HTML, so a page may be its own answer. */
  readonly takesPages?: boolean | undefined;
  /** No other resource could give an answer that passes for this one's, as with GraphQL's. */
  readonly isSelfEvident?: boolean | undefined;
  /** Makes each attempt in place of `fetch`, after the interceptors. */
  readonly carry?: ((request: ApiRequest) => Promise<Response>) | undefined;
  /** The redirect statuses that the operation declares as its answers. */
  readonly redirects?: readonly number[] | undefined;
  /** Hands a successful answer over unread, as `chunks`, if it is an event stream or may be JSON Lines. */
  readonly streams?: boolean | 'lines' | undefined;
}

/** Sets headers, and adds to the cookies. The platform's own complaint about a bad value would print it, secret or not. */
export function setHeaders(headers: Headers, values: TransportRequest['headers']): void {
  const set = (value: string | undefined, name: string): void => {
    try {
      if (value === undefined) return;
      const cookies = /^cookie$/i.test(name) && value !== '' && headers.get(name);
      headers.set(name, cookies ? joinCookies(cookies, value) : value);
    } catch {
      throw new TypeError(`The header ${JSON.stringify(name)} has characters that HTTP forbids.`);
    }
  };
  if (values instanceof Headers) values.forEach(set);
  else for (const [name, value] of Object.entries(values ?? {})) set(value, name);
}

/** A request has one header for all of its cookies. A later one replaces its namesake. */
function joinCookies(earlier: string, later: string): string {
  const nameOf = (cookie: string): string => cookie.replace(/=.*/s, '').trim();
  const names = later.split(';').map(nameOf);
  const kept = earlier.split(/; */).filter((one) => one && !names.includes(nameOf(one)));
  return [...kept, later].join('; ');
}

/**
 * The client's `Accept` is for all operations. It gives way only to one that needs something other
 * than JSON, such as a download or a stream, and that it has no type for.
 */
export function chooseAccept(clients: string | null, own: string | undefined): string | undefined {
  if (clients === null || own === undefined) return clients ?? own;
  const types = own
    .toLowerCase()
    .split(',')
    .map((type) => type.replace(/;.*/, '').trim());
  const isJson = (type = ''): boolean => /[/+]json$/.test(type);
  const isNamed = types.some((type) => !isJson(type) && clients.toLowerCase().includes(type));
  return isJson(types[0]) || isNamed ? clients : own;
}

/** Escapes only what a cookie cannot hold. */
export function escapeCookie(text: string): string {
  return text.replace(/[^!#-+\--:<-[\]-~]+/g, encodeURIComponent);
}
