import { address } from './attempt.js';
import { exchange, renew, type ReadReply } from './exchange.js';
import type { CallOptions, ClientOptions } from './options.js';
import { httpError, type Reply } from './reply.js';
import type { TransportRequest } from './request.js';
import { TokenKeeper } from './token-keeper.js';

/** What every client sends through. It knows HTTP, and neither GraphQL nor OpenAPI. */
export interface Transport {
  /** Sends with credentials, a time limit, retries and one token refresh, and reads the answer. */
  send<Data>(request: TransportRequest, options: CallOptions, read: ReadReply<Data>): Promise<Data>;
  /** A `send` for a method that awaits before it sends. It recalls whether a refresh made the call. */
  reserve(): Transport['send'];
  /** For a connection that is not made with `fetch`. */
  handshake(request: TransportRequest, options?: CallOptions): Handshake;
}

/** A request's credentials, without the sending. */
export interface Handshake {
  headers(): Promise<Headers>;
  /** After a refusal: whether there is a new token to try. */
  renew(): Promise<boolean>;
}

export function createTransport(client: ClientOptions): Transport {
  const tokens = new TokenKeeper(client.auth ?? {});
  function reserve(): Transport['send'] {
    const isOwnCall = tokens.isInsideRefresh;
    return async (request, options, read) => {
      const call = { client, request, options, lease: tokens.lease(isOwnCall) };
      try {
        return await exchange(call, read);
      } finally {
        call.lease.end();
      }
    };
  }
  return {
    reserve,
    send: (request, options, read) => reserve()(request, options, read),
    handshake(request, options = {}) {
      const call = { client, request, options, lease: tokens.lease(false) };
      call.lease.end();
      return { headers: async () => (await address(call)).headers, renew: () => renew(call) };
    },
  };
}

/** Like `send`, but gives the last answer whatever its status. Throws only when there is none. */
export async function sendForReply(
  transport: Transport,
  request: TransportRequest,
  options: CallOptions = {},
): Promise<Reply> {
  const replies = new Map<unknown, Reply>();
  try {
    return await transport.send(request, options, (reply) => {
      if (reply.ok) return reply;
      const error = httpError(reply);
      replies.set(error, reply);
      throw error;
    });
  } catch (error) {
    return replies.get(error) ?? Promise.reject(error);
  }
}
