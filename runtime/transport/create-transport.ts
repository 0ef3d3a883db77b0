import { ApiError } from './api-error.js';
import { address, attempt, deadlineOf, type Call } from './attempt.js';
import { DEFAULT_SECURITY } from './credentials.js';
import { pause } from './deadline.js';
import type { CallOptions, ClientOptions } from './options.js';
import { httpError, type Reply } from './reply.js';
import { setHeaders, type TransportRequest } from './request.js';
import { retryDelay } from './backoff.js';
import { TokenKeeper } from './token-keeper.js';

/** What every client sends through. It knows HTTP, and neither GraphQL nor OpenAPI. */
export interface Transport {
  /**
   * Sends with credentials, a time limit, retries and one token refresh. Resolves to the last
   * answer, whatever its status; throws an `ApiError` when there is none.
   */
  send(request: TransportRequest, options?: CallOptions): Promise<Reply>;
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
    return async (request, options = {}) => {
      const call = { client, request, options, lease: tokens.lease(isOwnCall) };
      try {
        return await sendUntilSettled(call);
      } finally {
        call.lease.end();
      }
    };
  }
  return {
    reserve,
    send: (request, options) => reserve()(request, options),
    handshake(request, options = {}) {
      const call = { client, request, options, lease: tokens.lease(false) };
      call.lease.end();
      return { headers: async () => (await address(call)).headers, renew: () => renew(call) };
    },
  };
}

async function sendUntilSettled(call: Call): Promise<Reply> {
  const { client, request, options } = call;
  const isSafe = request.repeatable || options.idempotencyKey !== undefined;
  const retries = isSafe ? (options.retries ?? client.retries ?? 0) : 0;
  let retried = 0;
  let replayed = false;
  for (;;) {
    const reply = await attempt(call).catch((error: unknown) => {
      if (retried < retries && isUnanswered(error)) return undefined;
      throw error;
    });
    if (reply?.status === 401 && !replayed) {
      replayed = true;
      const hasNewToken = await renew(call).catch((cause: unknown) => {
        // A refresh that could not get through says nothing about the session.
        const isPassing = isUnanswered(cause) || options.signal?.aborted;
        throw isPassing ? cause : httpError(reply, { cause });
      });
      if (hasNewToken) continue;
    }
    const delay = retried < retries ? retryDelay(retried++, reply) : undefined;
    if (reply && delay === undefined) return reply;
    await pause(request.operation, delay ?? 0, options.signal);
  }
}

function isUnanswered(error: unknown): boolean {
  return error instanceof ApiError && (error.kind === 'offline' || error.kind === 'timeout');
}

async function renew(call: Call): Promise<boolean> {
  const { security = DEFAULT_SECURITY } = call.request;
  const takesToken = security.flat().some(({ kind }) => kind === 'bearer');
  const own = new Headers();
  setHeaders(own, call.options.headers);
  if (!takesToken || call.options.auth === false || own.has('authorization')) return false;
  const deadline = deadlineOf(call);
  try {
    return (await deadline.race(call.lease.renew())) !== undefined;
  } finally {
    deadline.release();
  }
}
