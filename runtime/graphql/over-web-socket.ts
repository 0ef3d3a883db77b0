import { ApiError } from '../transport/api-error.js';
import { startDeadline } from '../transport/deadline.js';
import { offlineError } from '../transport/follow-redirects.js';
import { resolveProvided, type Provided } from '../transport/options.js';
import type { SubscriptionCall, SubscriptionTransport } from './create-graphql-client.js';
import type { Payload } from './operation.js';
import { connectSocket, type SocketConnection } from './socket-connection.js';

/** How `overWebSocket` connects. */
export interface WebSocketOptions {
  /** @defaultValue The client's `url`, with `ws` for `http`. */
  readonly url?: string | undefined;
  /** The class to use where there is no global one, as in Node 20: the `ws` package's. */
  readonly WebSocket?: unknown;
  /** Sent when connecting, on top of the client's headers and its `authorization`. */
  readonly connectionParams?: Provided<Readonly<Record<string, unknown>>> | undefined;
}

/** The close codes for "unauthorized" and "forbidden", as HTTP statuses. */
const REFUSALS: Readonly<Record<number, number>> = { 4401: 401, 4403: 403 };

const NO_WEB_SOCKET =
  'There is no global WebSocket here. Pass a class, as in `overWebSocket({ WebSocket })`.';

/** Runs a client's subscriptions over the graphql-ws protocol: `subscriptions: overWebSocket()`. */
export function overWebSocket(options: WebSocketOptions = {}): SubscriptionTransport {
  /** Subscriptions share a socket when they have the same address and credentials. */
  const connections = new Map<string, SocketConnection>();

  async function* subscribeOnce(call: SubscriptionCall): AsyncGenerator<Payload> {
    const name = call.request.operationName;
    const deadline = startDeadline(name, call.signal, call.timeoutMs);
    let leave: (() => void) | undefined;
    try {
      if (!options.WebSocket && !('WebSocket' in globalThis)) throw new TypeError(NO_WEB_SOCKET);
      const { createClient } = await import('graphql-ws/client');
      const url = new URL(options.url ?? call.url, globalThis.location?.href).href.replace(
        /^http/,
        'ws',
      );
      const connectionParams = {
        ...Object.fromEntries(await deadline.race(call.handshake.headers())),
        ...(await deadline.race(resolveProvided(options.connectionParams))),
      };
      const key = JSON.stringify([url, connectionParams]);
      const connection =
        connections.get(key) ??
        connectSocket(
          createClient,
          { url, connectionParams, webSocketImpl: options.WebSocket },
          call.checkMessage,
          () => connections.delete(key),
        );
      connections.set(key, connection);
      void connection.accepted.then(deadline.stopClock);
      const payloads = connection.subscribe(call.request);
      leave = payloads.leave;
      for (;;) {
        const next = payloads.next().catch((cause: unknown) => failure(name, cause));
        const step = await deadline.race(next);
        if (step.done) return;
        yield step.value;
      }
    } finally {
      deadline.release();
      leave?.();
    }
  }

  return async function* (call) {
    try {
      yield* subscribeOnce(call);
    } catch (error) {
      const isRefused = error instanceof ApiError && error.kind === 'http';
      if (!isRefused || !(await call.handshake.renew())) throw error;
      yield* subscribeOnce(call);
    }
  };
}

/** graphql-ws fails with a list of GraphQL errors, a close event, or the socket's own error. */
function failure(operation: string, cause: unknown): IteratorResult<Payload> {
  if (Array.isArray(cause)) return { value: { errors: cause } };
  if (cause instanceof ApiError) throw cause;
  const { code, reason } = Object(cause) as { code?: number; reason?: string };
  const status = REFUSALS[code ?? 0];
  // The event itself leads to the socket, and with it to the credentials.
  if (status === undefined)
    throw offlineError(operation, cause instanceof Error ? cause : { code, reason });
  throw new ApiError('http', `The server refused the socket for ${operation}.`, {
    status,
    body: reason,
  });
}
