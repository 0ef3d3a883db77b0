import { DEFAULT_TIMEOUT_MS } from '../transport/attempt.js';
import { checkResult } from '../transport/check-result.js';
import { closableStream } from '../transport/closable-stream.js';
import { createTransport, type Handshake } from '../transport/create-transport.js';
import { hooksOf } from '../transport/hooks.js';
import { limitsOf } from '../transport/limits.js';
import type { CallOptions, ClientOptions } from '../transport/options.js';
import type { GraphqlDocument } from './graphql-document.js';
import {
  describeOperation,
  encodeVariables,
  readItem,
  type Operation,
  type OperationSettings,
  type Payload,
} from './operation.js';
import { persistedQuery, refusalOfHash } from './persisted-query.js';
import { sendOperation, type GraphqlCall } from './send-operation.js';
import { subscribeOverHttp, subscriptionRequest } from './subscribe-over-http.js';

/** What a generated GraphQL client takes. */
export interface GraphqlClientOptions extends ClientOptions {
  /** `overWebSocket()` for the graphql-ws protocol. @defaultValue Server-sent events. */
  readonly subscriptions?: SubscriptionTransport | undefined;
  /** Set by `overUrql`. */
  readonly carrier?: GraphqlCall['carrier'];
}

export interface SubscriptionCall {
  readonly url: string;
  readonly request: ReturnType<typeof subscriptionRequest>;
  readonly handshake: Handshake;
  readonly signal: AbortSignal;
  readonly timeoutMs: number;
  /** Throws if a message is past the client's limits. */
  checkMessage(text: string): void;
}

/** Carries subscriptions in place of server-sent events. */
export type SubscriptionTransport = (call: SubscriptionCall) => AsyncIterable<Payload>;

type Method<Result> = (variables?: object, options?: CallOptions) => Result;

/** Makes a generated client's methods. Their types come from that client's interface. */
export interface GraphqlMethodMaker {
  query<Data>(document: GraphqlDocument, settings?: OperationSettings): Method<Promise<Data>>;
  mutation<Data>(document: GraphqlDocument, settings?: OperationSettings): Method<Promise<Data>>;
  subscription<Data>(
    document: GraphqlDocument,
    settings?: OperationSettings,
  ): Method<AsyncIterable<Data>>;
}

/** For generated code. `keepsDigits` says that a large integer may come as a `bigint`. */
export function createGraphqlClient(
  client: GraphqlClientOptions,
  { keepsDigits = false } = {},
): GraphqlMethodMaker {
  const transport = createTransport(client);
  const { url, carrier } = client;

  function startCall(operation: Operation, variables: unknown, options: CallOptions): GraphqlCall {
    const encodedVariables = encodeVariables(operation, variables);
    const send = transport.reserve();
    return { url, send, carrier, operation, variables, encodedVariables, options };
  }

  async function run(
    operation: Operation,
    variables: unknown,
    options: CallOptions,
  ): Promise<unknown> {
    const call = startCall(operation, variables, options);
    const { hash } = operation;
    if (hash === undefined || carrier) return sendOperation(call, undefined);
    // One idempotency key must have one body, so the text cannot wait for the hash to miss.
    const key = options.idempotencyKey;
    try {
      return await sendOperation(call, persistedQuery(hash, key !== undefined));
    } catch (error) {
      const refusal = refusalOfHash(error);
      if (refusal === undefined || (refusal === 'required' && key === undefined)) throw error;
      const idempotencyKey = key && `${key}-${refusal}`;
      const withText = refusal === 'unknown' && key === undefined;
      return sendOperation(
        { ...call, options: { ...options, idempotencyKey } },
        refusal === 'unsupported' ? undefined : persistedQuery(hash, withText),
      );
    }
  }

  async function* stream(
    call: GraphqlCall,
    signal: AbortSignal,
  ): AsyncGenerator<unknown, void, undefined> {
    const { operation, variables, options } = call;
    const request = subscriptionRequest(call);
    if (client.subscriptions) {
      const about = { operation: operation.name, variables, method: 'GET', url, repeatable: true };
      const handshake = transport.handshake(about, options);
      const timeoutMs = options.timeoutMs ?? client.timeoutMs ?? DEFAULT_TIMEOUT_MS;
      const limits = limitsOf(client, operation.name);
      for await (const payload of client.subscriptions({
        url,
        request,
        handshake,
        signal,
        timeoutMs,
        checkMessage(text) {
          limits.checkSize(text.length);
          limits.checkDepth(text);
        },
      })) {
        yield* readItem(operation, payload, undefined, hooksOf(options));
      }
      return;
    }
    if (operation.hash === undefined) return yield* subscribeOverHttp(call, request);
    const { query, ...rest } = request;
    const hashed = { ...rest, extensions: persistedQuery(operation.hash, false) };
    try {
      yield* subscribeOverHttp(call, hashed);
    } catch (error) {
      const refusal = refusalOfHash(error);
      if (refusal === undefined || refusal === 'required') throw error;
      yield* subscribeOverHttp(call, refusal === 'unknown' ? { ...hashed, query } : request);
    }
  }

  const request =
    (kind: 'query' | 'mutation') =>
    <Data>(document: GraphqlDocument, settings?: OperationSettings): Method<Promise<Data>> => {
      const operation = { ...describeOperation(kind, document, settings), keepsDigits };
      return async (variables, options = {}) => {
        const { defersErrors = false } = hooksOf(options);
        const data = (await run({ ...operation, defersErrors }, variables, options)) as Data;
        return checkResult(client.validators, operation.name, data);
      };
    };

  return {
    query: request('query'),
    mutation: request('mutation'),
    subscription<Data>(
      document: GraphqlDocument,
      settings?: OperationSettings,
    ): Method<AsyncIterable<Data>> {
      const operation = { ...describeOperation('subscription', document, settings), keepsDigits };
      return (variables, options = {}) =>
        closableStream(options.signal, async function* (signal) {
          const call = startCall(operation, variables, { ...options, signal });
          for await (const data of stream(call, signal)) {
            yield await checkResult(client.validators, operation.name, data);
          }
        }) as AsyncIterable<Data>;
    },
  };
}
