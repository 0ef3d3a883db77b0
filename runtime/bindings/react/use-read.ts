import { useMemo } from 'react';
import type { PagedRead, Read, ReadState } from '../../app/reads/read.js';
import {
  READ_LOADING,
  readActions,
  type AnyRead,
  type PagedReadActions,
  type ReadActions,
  type UseReadOptions,
} from '../core/read-state.js';
import { readSubject } from '../core/subjects.js';
import { useStable } from './use-stable.js';
import { usePrevious, useWatched } from './use-watched.js';

/** A read's state. Its functions never reject, since a failure shows as `error`. */
export type UsedRead<Data> = ReadState<Data> & ReadActions;

export type UsedPagedRead<Data> = ReadState<Data> & PagedReadActions;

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
  given: AnyRead<Data> | undefined,
  { policy, keepPrevious = false }: UseReadOptions = {},
): UsedPagedRead<Data> {
  const read = useStable(given);
  const watch = useMemo(() => read && readSubject(read, policy).watch, [read, policy]);
  const state = useWatched(watch, READ_LOADING);
  const previous = usePrevious(state, keepPrevious && read !== undefined);
  const actions = useMemo(() => readActions(() => read), [read]);
  return useMemo(
    () => ({ ...(previous ? { ...previous, fetching: true } : state), ...actions }),
    [state, previous, actions],
  );
}
