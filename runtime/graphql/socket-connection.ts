import type { Client, ClientOptions, SubscribePayload } from 'graphql-ws/client';
import type { Payload } from './operation.js';

/** One subscription on a shared socket. */
export interface SocketSubscription {
  /** Rejects with GraphQL errors, a close event, or the socket's own error. */
  next(): Promise<IteratorResult<Payload>>;
  leave(): void;
}

/** One socket, for as long as it has subscriptions. It never connects a second time. */
export interface SocketConnection {
  /** Settles when the server has accepted the socket. */
  readonly accepted: Promise<void>;
  subscribe(request: SubscribePayload): SocketSubscription;
}

/**
 * @param checkMessage What it throws closes the socket, and ends each subscription.
 * @param onRetired Called once, when the connection takes no more subscriptions.
 */
export function connectSocket(
  createClient: (options: ClientOptions) => Client,
  options: ClientOptions,
  checkMessage: (text: string) => void,
  onRetired: () => void,
): SocketConnection {
  let count = 0;
  const client = createClient({ ...options, retryAttempts: 0, generateID: () => String(count) });
  const unfinished = new Set<string>();
  let isAccepted = false;
  let isRetired = false;
  let socket: WebSocket | undefined;
  let closing: unknown;
  let refusal: unknown;

  function retire(): void {
    if (isRetired) return;
    isRetired = true;
    onRetired();
    // graphql-ws closes an idle socket by itself, but only one that the server has accepted.
    if (!isAccepted) socket?.close();
  }

  function finish(id: string): void {
    if (unfinished.delete(id) && unfinished.size === 0) retire();
  }

  client.on('connected', () => (isAccepted = true));
  client.on('opened', (opened) => {
    socket = opened as WebSocket;
    if (isRetired) socket.close();
    // graphql-ws has no hook that comes before it parses a message.
    const receive = socket.onmessage?.bind(socket);
    socket.onmessage = (event) => {
      try {
        checkMessage(String(event.data));
      } catch (error) {
        refusal ??= error;
        socket?.close();
      }
      if (!refusal) receive?.(event);
    };
  });
  client.on('message', (message) => {
    if (message.type === 'complete' || message.type === 'error') finish(message.id);
  });
  client.on('closed', (event) => {
    closing = event;
    retire();
    // After a normal closure graphql-ws would connect again at once, whatever `retryAttempts` says.
    Promise.resolve(client.dispose()).catch(() => undefined);
  });

  return {
    accepted: new Promise((resolve) => client.on('connected', () => resolve())),
    subscribe(request) {
      const id = String(++count);
      unfinished.add(id);
      const payloads = client.iterate(request);
      return {
        async next() {
          const step = await payloads
            .next()
            .catch((cause: unknown) => Promise.reject(refusal ?? cause));
          return step.done && unfinished.has(id) ? Promise.reject(refusal ?? closing) : step;
        },
        leave() {
          void payloads.return?.();
          finish(id);
        },
      };
    },
  };
}
