import { ApiError } from './api-error.js';
import { attempt, deadlineOf, type Call } from './attempt.js';
import { backoffMs } from './backoff.js';
import { classified, classify, isTransient } from './classify.js';
import { DEFAULT_SECURITY } from './credentials.js';
import { pause } from './deadline.js';
import { hooksOf } from './hooks.js';
import { isPage, replyText, type Detour, type Reply } from './reply.js';
import { setHeaders } from './request.js';

const FIRST_DELAY_MS = 200;
const LONGEST_DELAY_MS = 10_000;
const LONGEST_RETRY_AFTER_MS = 60_000;

/** Gives an answer's data, or throws the `ApiError` that it stands for. */
export type ReadReply<Data> = (reply: Reply) => Data | Promise<Data>;

/** Sends and reads until there is data, or the verdict on the failure allows no further attempt. */
export async function exchange<Data>(call: Call, read: ReadReply<Data>): Promise<Data> {
  const { client, request, options } = call;
  const hasKey = options.idempotencyKey !== undefined;
  const isSafe = request.repeatable || hasKey;
  const retries = isSafe ? (options.retries ?? client.retries ?? 0) : 0;
  let [retried, isRenewed, isResent] = [0, false, false];
  for (;;) {
    let error: unknown;
    try {
      return await attemptAndRead(call, read);
    } catch (thrown) {
      error = thrown;
    }
    const { verdict, applied, retryAfterMs } = classify(error, isResent);
    const mayRepeat = request.repeatable || applied === 'no';
    if (verdict === 'unauthenticated' && !isRenewed && mayRepeat) {
      isRenewed = true;
      if (await renew(call).catch((cause) => Promise.reject(failedRefresh(error, cause)))) continue;
    }
    const isWorthRetrying =
      error instanceof ApiError &&
      error.kind !== 'aborted' &&
      isTransient(error, isResent) &&
      (applied !== 'yes' || (request.repeatable && error.kind !== 'decode')) &&
      (retryAfterMs ?? 0) <= LONGEST_RETRY_AFTER_MS;
    if (!isWorthRetrying || retried >= retries) throw error;
    isResent ||= hasKey && applied !== 'no';
    const delay = retryAfterMs ?? backoffMs(retried, FIRST_DELAY_MS, LONGEST_DELAY_MS);
    retried++;
    await pause(request.operation, delay, options.signal);
  }
}

async function attemptAndRead<Data>(call: Call, read: ReadReply<Data>): Promise<Data> {
  const wasOffline = globalThis.navigator?.onLine === false;
  let detour: Detour | undefined;
  try {
    const answer = await attempt(call);
    const { status, headers } = answer;
    const isOwn = call.request.isSelfEvident && answer.ok && answer.detour === 'elsewhere';
    detour = isOwn ? undefined : answer.detour;
    hooksOf(call.options).onResponse?.({
      status,
      headers,
      detour,
      isStrayPage: () => !call.request.takesPages && isPage(replyText(answer)),
    });
    return await read(answer);
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    if (wasOffline && error.kind === 'offline') classified(error, { applied: 'no' });
    // After a redirect, a 404 or a 405 speaks of some other request than the one that was made.
    if (detour && call.request.method !== 'GET')
      classified(error, { verdict: 'unreachable', applied: 'maybe' });
    const verdict = call.client.classify?.(error);
    throw verdict ? classified(error, { verdict }) : error;
  }
}

/** The call's own failure, with the reason why no new token could be had. */
function failedRefresh(rejection: unknown, cause: unknown): unknown {
  if (!(rejection instanceof ApiError)) return cause;
  const isApiError = cause instanceof ApiError;
  if (isApiError && cause.status === undefined && cause.kind !== 'decode' && !cause.errors)
    return cause;
  const { kind, message, headers } = rejection;
  const error = new ApiError(kind, message, { ...rejection, ...(headers && { headers }), cause });
  if (isApiError && !isTransient(cause)) return classified(error, { verdict: 'unauthenticated' });
  // A refresh that failed for now says nothing about the session, nor about this request.
  const { verdict, retryAfterMs } = classify(cause);
  return classified(error, {
    verdict: verdict === 'busy' ? verdict : 'unreachable',
    retryAfterMs,
    applied: 'no',
  });
}

/** After a refusal: whether there is a new token to try. */
export async function renew(call: Call): Promise<boolean> {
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
