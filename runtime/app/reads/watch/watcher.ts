// What a watcher shows and when it fetches, as a pure function of what has happened to it.
import { classify, isTransient } from '../../../transport/classify.js';
import { RepositoryError } from '../../repository-error.js';
import type { Policy } from '../read-spec.js';
import type { ReadState } from '../read.js';
import { reuse } from '../view/identity.js';
import type { Cached } from '../view/result-view.js';

export interface Watcher {
  readonly policy: Policy;
  /** What the listener is told. It stays the same object while nothing in it changes. */
  readonly shown: ReadState<unknown>;
  /** The last look has called for a request. */
  readonly fetchesNow: boolean;
  /** The next look will. */
  readonly wantsFetch: boolean;
  /** The policy allows cached data by now. */
  readonly mayShow: boolean;
  /** The last request succeeded. */
  readonly isConfirmed: boolean;
  readonly error?: Error | undefined;
  readonly streamError?: Error | undefined;
  readonly unstored?: Outcome['unstored'];
  /** From the last look. */
  readonly before?: Pick<Look, 'id' | 'epoch' | 'isWaiting'> & { readonly invalidated: number };
  /** The server's key has just replaced a temporary one, and its first answer is yet to come. */
  readonly isRenamed?: boolean;
}

/** What the cache had at one moment. */
export interface Look {
  readonly kind: 'looked';
  readonly id: string;
  /** How many sign-outs there had been. */
  readonly epoch: number;
  readonly cached: Cached | undefined;
  readonly isFetching: boolean;
  readonly isWaiting: boolean;
  readonly now: number;
}

/** How a request ended. `error` may also be that of one row, in an answer that was stored. */
export interface Outcome {
  readonly isStored: boolean;
  readonly error: Error | undefined;
  /** An answer that the disk had no room for. It is shown until the next request ends. */
  readonly unstored?: Cached | undefined;
}

export type WatchEvent =
  | Look
  | ({ readonly kind: 'fetched' } & Outcome)
  | { readonly kind: 'look-failed' | 'stream-failed'; readonly error: Error }
  /** The network or a token is back, or the stream is after a gap. */
  | { readonly kind: 'retried' | 'resumed' };

export function newWatcher(policy: Policy): Watcher {
  const wantsFetch = policy !== 'cache-first' && policy !== 'cache-only';
  const shown = stateOf(undefined, { fetching: wantsFetch });
  const mayShow = policy.startsWith('cache');
  return { policy, shown, wantsFetch, mayShow, fetchesNow: false, isConfirmed: false };
}

export function reduce(watcher: Watcher, event: WatchEvent): Watcher {
  switch (event.kind) {
    case 'looked': {
      const { before } = watcher;
      const isSame = before?.epoch === event.epoch && before.id === event.id;
      const unstored = isSame ? watcher.unstored : undefined;
      const look = { ...event, cached: unstored ?? event.cached };
      return show(decideToFetch({ ...watcher, unstored }, look), look);
    }
    case 'fetched': {
      const { isStored, error, unstored } = event;
      const mayFallBack = watcher.policy !== 'network-only' && isTransient(error);
      const mayShow = watcher.mayShow || isStored || mayFallBack;
      return { ...watcher, error, unstored, mayShow, isConfirmed: isStored };
    }
    case 'look-failed':
      return { ...watcher, fetchesNow: false, shown: stateOf(undefined, { error: event.error }) };
    case 'stream-failed':
      return { ...watcher, streamError: event.error };
    case 'retried':
      return watcher.error ? { ...watcher, wantsFetch: true } : watcher;
    case 'resumed':
      return { ...watcher, wantsFetch: true, streamError: undefined };
  }
}

function decideToFetch(watcher: Watcher, { id, epoch, cached, isWaiting, now }: Look): Watcher {
  const { before, shown, error, policy } = watcher;
  const invalidated = Math.max(before?.invalidated ?? 0, cached?.invalidated ?? 0);
  const next = { ...watcher, wantsFetch: false, before: { id, epoch, isWaiting, invalidated } };
  if (before && before.epoch !== epoch) {
    const signedOut = new RepositoryError('signed-out');
    return { ...next, error: signedOut, isConfirmed: false, isRenamed: false, fetchesNow: false };
  }
  const isExplained = watcher.isRenamed || classify(error).verdict === 'gone';
  const isLost = !cached && shown.status === 'success' && !isExplained;
  const isDue = before
    ? isLost || before.id !== id || invalidated > before.invalidated
    : !cached || cached.expiresAt <= now;
  // The cache is all there is to know of a row that the server has not created.
  if (isWaiting && cached && policy !== 'network-only')
    return { ...next, mayShow: true, fetchesNow: false, error: undefined };
  const isRenamed = !cached && !isWaiting && !!(before?.isWaiting || watcher.isRenamed);
  const isWanted = watcher.wantsFetch || isDue;
  return { ...next, isRenamed, fetchesNow: isWanted && policy !== 'cache-only' };
}

function show(watcher: Watcher, look: Look): Watcher {
  const { shown: last, mayShow, isConfirmed } = watcher;
  const fetching = look.isFetching || watcher.fetchesNow;
  // What was shown under the temporary key stands in, so that a screen does not go blank.
  const standsIn =
    watcher.isRenamed && last.status === 'success' && (fetching || isTransient(watcher.error));
  const standIn = { data: last.data, hasMore: false, expiresAt: 0, invalidated: 0 };
  const cached: Cached | undefined = standsIn ? standIn : mayShow ? look.cached : undefined;
  // Another tab has signed in and fetched.
  const error = cached && watcher.error instanceof RepositoryError ? undefined : watcher.error;
  const problem = cached ? cached.error : new RepositoryError('not-cached');
  const shown = stateOf(cached && { data: reuse(last.data, cached.data) }, {
    fetching,
    error: error ?? (cached && watcher.streamError) ?? orSame(last.error, problem),
    hasMore: cached?.hasMore ?? false,
    fromCache: !!cached && !isConfirmed,
    stale: !!cached && cached.expiresAt <= look.now,
  });
  const isSame = Object.entries(shown).every(
    ([key, value]) => value === last[key as keyof typeof last],
  );
  return { ...watcher, error, shown: isSame ? last : shown };
}

/** An error that says what the last one did is no news. */
function orSame(last: Error | undefined, error: Error | undefined): Error | undefined {
  return last instanceof RepositoryError && last.message === error?.message ? last : error;
}

type Flags = Partial<Omit<ReadState<unknown>, 'status' | 'data'>>;

function stateOf(found: { data: unknown } | undefined, given: Flags): ReadState<unknown> {
  const { error, ...own } = given;
  const flags = { fetching: false, hasMore: false, fromCache: false, stale: false, ...own };
  if (found) return { status: 'success', data: found.data, error, ...flags };
  if (error && !flags.fetching) return { status: 'error', data: undefined, error, ...flags };
  return { status: 'loading', data: undefined, error: undefined, ...flags };
}
