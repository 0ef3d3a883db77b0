import type { ReadQuery } from '../../database/read-query.js';
import type { Watch } from './watch.js';

/** A live query's rows, or why there are none. */
export type QueryState<Row> =
  | { readonly status: 'loading'; readonly data: undefined; readonly error: undefined }
  | { readonly status: 'success'; readonly data: Row[]; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: Error };

export const QUERY_LOADING: QueryState<never> = {
  status: 'loading',
  data: undefined,
  error: undefined,
};

export function watchQuery<Row>(query: ReadQuery<Row>): Watch<QueryState<Row>> {
  return (listener) =>
    query.watch(
      (data) => listener({ status: 'success', data, error: undefined }),
      (error) => listener({ status: 'error', data: undefined, error }),
    );
}
