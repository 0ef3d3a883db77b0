import { useMemo } from 'react';
import type { PagedRead, Read, ReadOptions, ReadState } from '../../app/reads/read.js';
import { useStable } from './use-stable.js';
import { usePrevious, useWatched, type Watch, type WatchOptions } from './use-watched.js';

export interface UseReadOptions extends ReadOptions, WatchOptions {}

/** A read's state. Its functions never reject, since a failure shows as `error`. */
export type UsedRead<Data> = ReadState<Data> & {
  /** Asks the server now. */
  readonly refresh: () => Promise<void>;
};

export type UsedPagedRead<Data> = ReadState<Data> & {
  /** Fetches the loaded pages again; with `reset`, goes back to the first alone. */
  readonly refresh: (options?: { readonly reset?: boolean }) => Promise<void>;
  /** Adds the next page, if there is one. */
  readonly loadMore: () => Promise<void>;
};

const LOADING: ReadState<never> = {
  status: 'loading',
  data: undefined,
  error: undefined,
  fromCache: false,
  fetching: false,
  stale: false,
  hasMore: false,
};

/**
 * Watches a repository read, such as `app.repositories.desserts.list({ page })`. Call the entry
 * on every render: equal arguments keep the subscription. Without a read, it stays `loading`.
 */
export function useRead<Data>(
  read: PagedRead<Data> | undefined,
  options?: UseReadOptions,
): UsedPagedRead<Data>;
export function useRead<Data>(
  read: Read<Data> | undefined,
  options?: UseReadOptions,
): UsedRead<Data>;
export function useRead<Data>(
  given: (Read<Data> & Partial<PagedRead<Data>>) | undefined,
  { policy, keepPrevious = false }: UseReadOptions = {},
): UsedPagedRead<Data> {
  const read = useStable(given);
  const watch = useMemo<Watch<ReadState<Data>> | undefined>(
    () => read && ((listener) => read.watch(listener, { policy })),
    [read, policy],
  );
  const state = useWatched(watch, LOADING);
  const previous = usePrevious(state, keepPrevious && read !== undefined);
  const actions = useMemo(
    () => ({
      refresh: (options?: { readonly reset?: boolean }) => settled(read?.refresh(options)),
      loadMore: () => settled(read?.loadMore?.()),
    }),
    [read],
  );
  return useMemo(
    () => ({ ...(previous ? { ...previous, fetching: true } : state), ...actions }),
    [state, previous, actions],
  );
}

async function settled(pending: Promise<unknown> | undefined): Promise<void> {
  await Promise.allSettled([pending]);
}
