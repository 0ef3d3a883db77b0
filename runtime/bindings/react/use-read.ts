import { useMemo } from 'react';
import type { PagedRead, Read, ReadOptions, ReadState } from '../../app/reads/read.js';
import { READ_LOADING, readActions } from '../core/read-state.js';
import type { Watch, WatchOptions } from '../core/watch.js';
import { useStable } from './use-stable.js';
import { usePrevious, useWatched } from './use-watched.js';

export interface UseReadOptions extends ReadOptions, WatchOptions {}

/** A read's state. Its functions never reject, since a failure shows as `error`. */
export type UsedRead<Data> = ReadState<Data> & {
  /** Asks the server now. */
  readonly refresh: () => Promise<void>;
};

export type UsedPagedRead<Data> = ReadState<Data> & {
  /** Fetches the loaded pages again; with `reset`, keeps only the first page. */
  readonly refresh: (options?: { readonly reset?: boolean }) => Promise<void>;
  /** Adds the next page, if there is one. */
  readonly loadMore: () => Promise<void>;
  /** Adds pages until there are no more. */
  readonly loadAll: () => Promise<void>;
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
  const state = useWatched(watch, READ_LOADING);
  const previous = usePrevious(state, keepPrevious && read !== undefined);
  const actions = useMemo(() => readActions(read), [read]);
  return useMemo(
    () => ({ ...(previous ? { ...previous, fetching: true } : state), ...actions }),
    [state, previous, actions],
  );
}
