import { sharedMap } from '../values/across-copies.js';
import { ApiError, type GraphqlError } from './api-error.js';
import { retryAfterMs } from './backoff.js';
import { isPage } from './reply.js';

/**
 * What a failed call means. Retries, token refresh, the cache and the outbox all go by it.
 * - `unreachable`: the API did not answer, although a portal or a proxy may have.
 * - `busy`: it asks to be tried later.
 * - `failing`: it has an error of its own.
 * - `unauthenticated`: it wants another token.
 * - `gone`: it has no such thing.
 * - `refused`: it has said no.
 */
export type Verdict = 'unreachable' | 'busy' | 'failing' | 'unauthenticated' | 'gone' | 'refused';

export interface Classification {
  readonly verdict: Verdict;
  /** How long the server asked to be left alone. */
  readonly retryAfterMs: number | undefined;
  /** Whether a write took effect: `yes` when the API ran it and only its answer is at fault. */
  readonly applied: 'no' | 'maybe' | 'yes';
}

const CODES: readonly (readonly [Verdict, RegExp])[] = [
  ['unauthenticated', /^(unauthenticated|invalid.(token|jwt)|(token|jwt).expired)$/i],
  ['busy', /^(throttled|rate.?limit(ed|.exceeded)?|too.many.requests|(service.)?unavailable)$/i],
  ['failing', /^internal(.server)?(.error)?$/i],
];
/** With these a web server rejects the request itself, so even its page is an answer. */
const BAD_REQUEST = [400, 411, 413, 414, 415, 422, 431];
/** System errors that come before any byte is sent. */
const NOT_CONNECTED =
  /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UND_ERR_CONNECT_TIMEOUT|ConnectionRefused)$/;

/** What the client knew of an error beyond what it says, such as the app's own verdict on it. */
const known = /* @__PURE__ */ sharedMap<Partial<Classification>>('verdicts');

/** Overrides part of an error's classification, and gives the error back. */
export function classified<Thrown>(error: Thrown, facts: Partial<Classification>): Thrown {
  if (Object(error) === error) known.set(error as object, { ...knownOf(error), ...facts });
  return error;
}

function knownOf(error: unknown): Partial<Classification> | undefined {
  return known.get(error as object);
}

/** `isResent` says that an earlier attempt with this idempotency key may have arrived. */
export function classify(error: unknown, isResent = false): Classification {
  const facts = knownOf(error);
  if (!(error instanceof ApiError))
    return { verdict: 'refused', retryAfterMs: undefined, applied: 'no', ...facts };
  const wait = retryAfterMs(error.headers);
  const verdict = facts?.verdict ?? verdictOf(error, wait, isResent);
  return { verdict, retryAfterMs: wait, applied: appliedOf(error, verdict), ...facts };
}

/** Whether the same request may well succeed later, so that cached data can stand in until then. */
export function isTransient(error: unknown, isResent = false): boolean {
  return ['unreachable', 'busy', 'failing'].includes(classify(error, isResent).verdict);
}

function verdictOf(error: ApiError, wait: number | undefined, isResent: boolean): Verdict {
  const { kind, status = 0, headers, body, errors = [] } = error;
  if (kind === 'decode') return isOwnAnswer(error) ? 'failing' : 'unreachable';
  if (kind !== 'http' && kind !== 'graphql') return 'unreachable';
  if (wait !== undefined) return 'busy';
  if (status === 401 || /\binvalid_token\b/.test(headers?.get('www-authenticate') ?? ''))
    return 'unauthenticated';
  if ([408, 425, 429, 503].includes(status) || (status === 409 && isResent)) return 'busy';
  const said = [...errors.flatMap(codesOf), Object(body).error];
  for (const [verdict, pattern] of CODES) {
    // OAuth puts its code in `error`, where other APIs put any text.
    const codes = verdict === 'unauthenticated' ? said : said.slice(0, -1);
    if (codes.some((code) => typeof code === 'string' && pattern.test(code))) return verdict;
  }
  if (kind === 'graphql') return 'refused';
  if (status < 400 || status === 407 || status === 511) return 'unreachable';
  if (status >= 500) return 'failing';
  if (isPage(body) && !BAD_REQUEST.includes(status)) return 'unreachable';
  return status === 404 || status === 410 ? 'gone' : 'refused';
}

/** Apollo, Spring, Netflix DGS, GitHub and AppSync each have their own place for the code. */
function codesOf(error: GraphqlError): unknown[] {
  const { code, classification, errorType } = error.extensions ?? {};
  return [code, classification, errorType, Object(error).type, Object(error).errorType];
}

/** An answer that cannot be read is the API's if one value in it is bad, or if no proxy would give its status. */
function isOwnAnswer({ path, status = 200, body }: ApiError): boolean {
  return path !== undefined || (status > 200 && status <= 205 && status !== 203 && !isPage(body));
}

function appliedOf(error: ApiError, verdict: Verdict): Classification['applied'] {
  const { kind, status, errors = [], cause } = error;
  if (kind === 'decode' && isOwnAnswer(error)) return 'yes';
  // An error inside a GraphQL field's result comes after that field's resolver has run.
  if (errors.length > 0 && errors.every(({ path }) => Array.isArray(path) && path.length > 1))
    return 'yes';
  if (Object.values(Object(error.data)).some((field) => field != null)) return 'maybe';
  if (kind === 'offline') return neverConnected(cause) ? 'no' : 'maybe';
  if (verdict === 'busy') return status === 503 || status === 409 ? 'maybe' : 'no';
  return verdict === 'unreachable' || verdict === 'failing' ? 'maybe' : 'no';
}

function neverConnected(error: unknown): boolean {
  const { code, cause } = Object(error);
  return NOT_CONNECTED.test(String(code)) || NOT_CONNECTED.test(String(Object(cause).code));
}
