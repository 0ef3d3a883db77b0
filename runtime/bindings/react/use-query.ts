import { useMemo } from 'react';
import type { ReadQuery } from '../../database/read-query.js';
import { useStable } from './use-stable.js';
import { usePrevious, useWatched, type Watch, type WatchOptions } from './use-watched.js';

/** A live query's rows, or why there are none. */
export type QueryState<Row> =
  | { readonly status: 'loading'; readonly data: undefined; readonly error: undefined }
  | { readonly status: 'success'; readonly data: Row[]; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: Error };

const LOADING: QueryState<never> = { status: 'loading', data: undefined, error: undefined };

/**
 * Watches a named SQL query, such as `db.dessertQueries.selectById({ id })`. Call the statement
 * on every render: equal parameters keep the subscription. Without a query, it stays `loading`.
 */
export function useQuery<Row>(
  given: ReadQuery<Row> | undefined,
  { keepPrevious = false }: WatchOptions = {},
): QueryState<Row> {
  const query = useStable(given);
  const watch = useMemo<Watch<QueryState<Row>> | undefined>(
    () =>
      query &&
      ((listener) =>
        query.watch(
          (data) => listener({ status: 'success', data, error: undefined }),
          (error) => listener({ status: 'error', data: undefined, error }),
        )),
    [query],
  );
  const state = useWatched(watch, LOADING);
  return usePrevious(state, keepPrevious && query !== undefined) ?? state;
}
