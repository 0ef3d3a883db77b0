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
  /** The redirect statuses that the operation declares as its answers. */
  readonly redirects?: readonly number[] | undefined;
  /** When a successful answer is an event stream, hand it over unread, as `chunks`. */
  readonly streams?: boolean | undefined;
}

/** Sets headers. The platform's own complaint about a bad value would print it, secret or not. */
export function setHeaders(headers: Headers, values: TransportRequest['headers']): void {
  const set = (value: string | undefined, name: string): void => {
    try {
      if (value !== undefined) headers.set(name, value);
    } catch {
      throw new TypeError(`The header ${JSON.stringify(name)} has characters that HTTP forbids.`);
    }
  };
  if (values instanceof Headers) values.forEach(set);
  else for (const [name, value] of Object.entries(values ?? {})) set(value, name);
}
