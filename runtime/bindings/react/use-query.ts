import { useMemo } from 'react';
import type { ReadQuery } from '../../database/read-query.js';
import { QUERY_LOADING, watchQuery, type QueryState } from '../core/query-state.js';
import type { WatchOptions } from '../core/watch.js';
import { useStable } from './use-stable.js';
import { usePrevious, useWatched } from './use-watched.js';

/**
 * Watches a named SQL query, such as `db.dessertQueries.selectById({ id })`. Call the statement
 * on every render: equal parameters keep the subscription. Without a query, it stays `loading`.
 */
export function useQuery<Row>(
  given: ReadQuery<Row> | undefined,
  { keepPrevious = false }: WatchOptions = {},
): QueryState<Row> {
  const query = useStable(given);
  const watch = useMemo(() => query && watchQuery(query), [query]);
  const state = useWatched(watch, QUERY_LOADING);
  return usePrevious(state, keepPrevious && query !== undefined) ?? state;
}
