import {
  createRequest,
  type Client,
  type CombinedError,
  type OperationContext,
  type OperationResult,
} from '@urql/core';
import { offlineError } from '../transport/follow-redirects.js';
import { hooksOf } from '../transport/hooks.js';
import type { ApiRequest } from '../transport/options.js';
import type { GraphqlClientOptions, SubscriptionCall } from './create-graphql-client.js';
import type { Payload } from './operation.js';
import type { GraphqlCall } from './send-operation.js';

/**
 * Options that run a generated client on an urql `Client`, through its exchanges.
 *
 *     const bakery = createBakeryClient(overUrql(urql));
 */
export function overUrql(client: Client): GraphqlClientOptions {
  return {
    url: contextOf(client).url,
    carrier: (call, request) => carry(client, call, request),
    subscriptions: (call) => subscribe(client, call),
  };
}

/** A client shows its options only in the operations that it makes. This one is never run. */
function contextOf(client: Client): OperationContext {
  return client.createRequestOperation('query', createRequest('{ __typename }', {})).context;
}

/** The client's own fetch options with these headers on top. A call's would replace them whole. */
function withHeaders({ fetchOptions }: OperationContext, added: Headers): RequestInit {
  const own = (typeof fetchOptions === 'function' ? fetchOptions() : fetchOptions) ?? {};
  const headers: Record<string, string> = {};
  new Headers(own.headers).forEach((value, name) => (headers[name] = value));
  added.forEach((value, name) => {
    if (name !== 'accept' && name !== 'content-type') headers[name] = value;
  });
  return { ...own, headers };
}

/** Gives urql's result as a response, so that the transport reads and judges it like any other. */
async function carry(
  client: Client,
  call: GraphqlCall,
  { headers, signal }: ApiRequest,
): Promise<Response> {
  const { operation, encodedVariables, options } = call;
  const request = createRequest(operation.document, unshared(encodedVariables) as never);
  const base = contextOf(client);
  let raw: Response | undefined;
  const context: Partial<OperationContext> = {
    fetchOptions: withHeaders(base, headers),
    // urql drops the body of a failure, and only that tells the API's refusal from a proxy's page.
    async fetch(...given) {
      raw = undefined;
      const response = await (base.fetch ?? fetch)(...given);
      raw = response.clone();
      return response;
    },
    // A repository would store a cached result as if it were new, and `withResponse` needs a response.
    ...(hooksOf(options).onResponse && { requestPolicy: 'network-only' }),
  };
  const source =
    operation.kind === 'query'
      ? client.executeQuery(request, context)
      : client.executeMutation(request, context);
  let stop = (): void => undefined;
  const result = await new Promise<OperationResult>((resolve, reject) => {
    if (signal.aborted) throw signal.reason;
    signal.addEventListener('abort', () => reject(signal.reason));
    stop = source.subscribe((next) => {
      if (!next.stale && !next.hasNext) resolve(next);
    }).unsubscribe;
  }).finally(() => stop());
  return toResponse(operation.name, result, raw);
}

function toResponse(name: string, result: OperationResult, raw: Response | undefined): Response {
  const { error } = result;
  const head: Response | undefined = raw ?? error?.response;
  if (error?.networkError) {
    // After a redirect, a failure speaks of some other request than the one that was made.
    if (!head?.status || head.redirected) throw offlineError(name, error.networkError);
    if (raw && (!raw.ok || !/json/.test(raw.headers.get('content-type') ?? ''))) return raw;
    if (head.ok) throw offlineError(name, error.networkError);
    const isPage = /html/.test(head.headers.get('content-type') ?? '');
    return new Response(isPage ? '<html></html>' : null, head);
  }
  const text = JSON.stringify(payloadOf(result));
  // urql has rounded any integer past 2^53. In exponent form, it cannot pass for a `bigint`'s digits.
  const marked = text.replace(/"(?:[^"\\]|\\.)*"|[\d.]{16,}/g, (token) =>
    /^\d+$/.test(token) && !Number.isSafeInteger(Number(token)) ? `${token}e0` : token,
  );
  if (marked !== text && raw) return raw;
  const headers = new Headers(head?.headers);
  headers.set('content-type', 'application/json');
  // An exchange may have made data of a failure.
  return new Response(marked, { status: (error && head?.status) || 200, headers });
}

function payloadOf({
  data,
  error,
}: {
  data?: unknown;
  error?: CombinedError | undefined;
}): Payload {
  // Some servers put an error's code beside its message, and urql keeps that only in the original.
  const errors = error?.graphQLErrors.map(({ message, path, extensions, originalError }) =>
    originalError && !(originalError instanceof Error)
      ? originalError
      : { message, path, extensions },
  );
  return { data, errors };
}

async function* subscribe(
  client: Client,
  { request, handshake, signal }: SubscriptionCall,
): AsyncGenerator<Payload> {
  const base = contextOf(client);
  const fetchOptions = withHeaders(base, await handshake.headers());
  const waiting: OperationResult[] = [];
  let last: unknown;
  let wake = (): void => undefined;
  const source = client.subscription(request.query, request.variables, { fetchOptions });
  const { unsubscribe } = source.subscribe((result) => {
    waiting.push(result);
    wake();
  });
  signal.addEventListener('abort', () => wake());
  try {
    while (!signal.aborted) {
      const result = waiting.shift();
      if (result === undefined) {
        await new Promise<void>((resolve) => (wake = resolve));
        continue;
      }
      const { data, error, hasNext } = result;
      if (error?.networkError) throw offlineError(request.operationName, error.networkError);
      // To say that no more will come, urql repeats the last item.
      if (error || (data !== undefined && (hasNext || data !== last))) yield payloadOf(result);
      if (!hasNext) return;
      last = data;
    }
  } finally {
    unsubscribe();
  }
}

/** urql looks for files in each object once, and would miss those of one that is used twice. */
function unshared(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(unshared);
  if (value == null || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, unshared(inner)]));
}
