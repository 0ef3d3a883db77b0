import type { ReadQuery } from '../../database/read-query.js';
import type { Age } from '../../values/age.js';
import type { EntrySpec, Mapper, RowsSpec } from '../spec.js';

/**
 * Where a read looks for its data.
 * - `network-first`: the server; the cache when the server is unreachable or failing.
 * - `cache-first`: the cache while it is fresh; otherwise as `network-first`.
 * - `cache-and-network`: the cache at once, while the server is asked too.
 * - `network-only`: the server. The answer is still stored.
 * - `cache-only`: the cache, however old.
 */
export type Policy =
  'network-first' | 'cache-first' | 'cache-and-network' | 'network-only' | 'cache-only';

/** For generated code: a repository entry that reads. */
export interface ReadSpec extends EntrySpec {
  readonly operation: string;
  readonly version: string;
  readonly policy?: Policy;
  readonly maxAge?: Age;
  readonly paging?: PagingSpec;
  readonly query?: (db: never, args: never) => ReadQuery<unknown>;
  readonly single?: boolean;
  readonly prunes?: RowsSpec & { readonly where: Mapper };
}

export interface PagingSpec {
  readonly by: 'offset' | 'page' | 'cursor' | 'url';
  readonly argument?: readonly string[];
  readonly items: readonly string[];
  readonly alongside?: readonly string[];
  readonly next?: readonly string[];
  readonly hasMore?: readonly string[];
  readonly total?: readonly string[];
  readonly firstPage?: number;
  readonly parameters?: Readonly<Record<string, 'string' | 'number'>>;
}
