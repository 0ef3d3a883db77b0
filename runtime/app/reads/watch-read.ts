import { runIsolated } from '../../database/sessions/run-isolated.js';
import { isTransient } from '../../transport/classify.js';
import { toError } from '../../values/thrown.js';
import { currentEpoch, meta } from '../cache/journal.js';
import { RESULTS, resultTopic, type ReadRequest } from '../cache/results.js';
import { RepositoryError } from '../repository-error.js';
import type { Policy, ReadSpec } from '../cache/read-spec.js';
import { coalesced } from '../storage/watch-value.js';
import type { Cached } from './read-cache.js';
import type { ReadState } from './read.js';
import { isStale, type FetchListener, type Reader } from './reader.js';
import { sameData } from './same-data.js';

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Follows one read: its rows, its stored result and its requests. */
export function watchRead(
  reader: Reader,
  spec: ReadSpec,
  args: unknown,
  policy: Policy,
  listener: (state: ReadState<unknown>) => void,
): () => void {
  const { session } = reader.store;
  const mayFetch = policy !== 'cache-only';
  let request: ReadRequest | undefined;
  let topics: readonly string[] | undefined;
  let epoch: number | undefined;
  let last: ReadState<unknown> | undefined;
  let error: Error | undefined;
  let mayShow = policy.startsWith('cache');
  let isLive = false;
  let wantsFetch = policy !== 'cache-first';
  let handledInvalidation = 0;
  let lastId: string | undefined;
  let endedCount = 0;
  let isStopped = false;
  let expiry: ReturnType<typeof setTimeout> | undefined;

  function emit(cached: Cached | undefined, fetching: boolean, failure: Error | undefined): void {
    const flags = {
      fetching,
      hasMore: cached?.hasMore ?? false,
      fromCache: !!cached && !isLive,
      stale: !!cached && isStale(cached),
    };
    // The same data keeps its identity, which spares a view its work.
    const data = cached && (last && sameData(cached.data, last.data) ? last.data : cached.data);
    let state: ReadState<unknown> = {
      status: 'loading',
      data: undefined,
      error: undefined,
      ...flags,
    };
    if (cached) state = { status: 'success', data, error: failure, ...flags };
    else if (failure && !fetching)
      state = { status: 'error', data: undefined, error: failure, ...flags };
    if (
      isStopped ||
      (last &&
        Object.entries(state).every(([key, value]) => value === last?.[key as keyof typeof state]))
    )
      return;
    last = state;
    runIsolated(() => listener(state));
  }

  async function look(): Promise<void> {
    topics = undefined;
    request = await reader.request(spec, args);
    reader.watchers.set(retry, request.id);
    await reader.stored(request.id);
    const endedBefore = endedCount;
    const { cached, tables } = await reader.lookUp(request);
    const now = await currentEpoch(session);
    await reader.stored(request.id);
    if (isStopped) return void reader.watchers.delete(retry);
    // What was read may be from before that request's answer.
    if (endedCount !== endedBefore) return look();
    topics = [
      ...tables,
      RESULTS,
      resultTopic(spec.operation),
      meta.topic,
      reader.store.overlay?.topic ?? RESULTS,
    ];
    if (now !== (epoch ?? now)) {
      [error, isLive, wantsFetch] = [new RepositoryError('signed-out'), false, false];
    } else if (lastId === undefined) {
      wantsFetch ||= !cached || isStale(cached);
    } else {
      const isLost = !cached && last?.status === 'success';
      wantsFetch ||=
        isLost || lastId !== request.id || (cached?.invalidated ?? 0) > handledInvalidation;
    }
    [epoch, lastId] = [now, request.id];
    handledInvalidation = Math.max(handledInvalidation, cached?.invalidated ?? 0);
    if (wantsFetch && mayFetch) reader.fetchInBackground(request);
    wantsFetch = false;

    const shown = mayShow ? cached : undefined;
    // Another tab has signed in and fetched.
    if (shown && error instanceof RepositoryError) error = undefined;
    const isRepeat =
      !shown &&
      !error &&
      last?.error instanceof RepositoryError &&
      last.error.kind === 'not-cached';
    emit(
      shown,
      reader.isFetching(request.id),
      error ?? (shown ? undefined : isRepeat ? last?.error : new RepositoryError('not-cached')),
    );
    clearTimeout(expiry);
    const remaining = (shown?.expiresAt ?? 0) - Date.now();
    if (remaining > 0 && remaining < LONGEST_TIMER_MS)
      (expiry = setTimeout(update, remaining + 1)).unref?.();
  }

  const update = coalesced(session, async () => {
    if (last === undefined) emit(undefined, mayFetch && policy !== 'cache-first', undefined);
    try {
      if (!isStopped) await look();
    } catch (failure) {
      if (!reader.store.isClosed || request === undefined) emit(undefined, false, toError(failure));
    }
  });

  function retry(): void {
    wantsFetch ||= error !== undefined;
    if (wantsFetch) update();
  }

  const onFetch: FetchListener = (id, outcome) => {
    if (id !== request?.id) return;
    if (outcome) {
      endedCount++;
      ({ error } = outcome);
      isLive = !error;
      mayShow ||= !error || (policy !== 'network-only' && isTransient(error));
    }
    update();
  };

  reader.listeners.add(onFetch);
  const stopListening = session.database.onChange((changed) => {
    if (!changed || !topics || changed.some((topic) => topics?.includes(topic))) update();
  });
  update();
  return () => {
    isStopped = true;
    clearTimeout(expiry);
    stopListening();
    reader.listeners.delete(onFetch);
    reader.watchers.delete(retry);
  };
}
