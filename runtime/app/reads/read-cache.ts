import { queriesOn } from '../../database/bind-queries.js';
import type { Session } from '../../database/session.js';
import { toMilliseconds } from '../../values/age.js';
import { loadResult, type ReadRequest, type StoredResult } from '../cache/results.js';
import { parentValues, type Store } from '../cache/store.js';
import { GONE, unpack } from '../cache/unpack.js';
import { loadRows, type SeenRows } from '../rows/load-rows.js';
import type { TableAccess } from '../rows/table.js';
import { joinPages } from './paging.js';

/** What the cache has for a request. */
export interface Cached {
  readonly data: unknown;
  readonly hasMore: boolean;
  /** When it stops being fresh. */
  readonly expiresAt: number;
  readonly invalidated: number;
  /** Why a row of the answer could not be stored. */
  readonly error?: Error | undefined;
}

export interface Lookup {
  /** Absent on a miss. */
  readonly cached: Cached | undefined;
  /** The tables whose changes can change it. */
  readonly tables: readonly string[];
}

export async function readCache(
  store: Store,
  session: Session,
  request: ReadRequest,
): Promise<Lookup> {
  return present(store, session, request, await loadResult(session, request));
}

/** `known` are rows that this transaction has read already. */
export async function present(
  store: Store,
  session: Session,
  { spec, args }: ReadRequest,
  result: StoredResult | undefined,
  known?: ReadonlyMap<TableAccess, SeenRows>,
): Promise<Lookup> {
  const { pages = [], fetchedAt = 0, invalidated = 0 } = result ?? {};
  const lifetime = spec.maxAge === undefined ? Infinity : toMilliseconds(spec.maxAge);
  // A result from the future was stored before the clock was set back, and may be of any age.
  const isExpired = !result || invalidated > 0 || (lifetime < Infinity && fetchedAt > Date.now());
  const about = {
    hasMore: pages.at(-1)?.next !== undefined,
    expiresAt: isExpired ? 0 : fetchedAt + lifetime,
    invalidated,
  };
  if (spec.query) {
    const query = spec.query(queriesOn(store.db, session) as never, args as never);
    const rows = await query.all();
    const data = spec.single ? (rows[0] ?? null) : rows;
    return {
      cached: result || rows.length > 0 ? { data, ...about } : undefined,
      tables: query.tables,
    };
  }
  const origins = pages.length > 1 ? new Map<unknown, string>() : undefined;
  const options = { tables: store.tables, given: parentValues(spec, args), origins };
  const values: unknown[] = [];
  for (const page of pages) {
    const rows = await loadRows(session, store.tables, page, known);
    values.push(unpack(spec.result, page, { ...options, rows }));
  }
  const tables = pages.flatMap((page) => Object.keys(page.keys));
  if (!result || values.includes(GONE)) return { cached: undefined, tables };
  const data = spec.paging && origins ? joinPages(spec.paging, values, origins) : values[0];
  return { cached: { data, ...about }, tables };
}
