import type { Session } from '../../../database/session.js';
import { isTransient } from '../../../transport/classify.js';
import type { Newer, Touched } from '../../cache/journal.js';
import type { Incoming } from '../../cache/pack.js';
import { loadResult, otherPages } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import { givenPositions, idOf, type Key, type NamedCells } from '../../rows/cells.js';
import type { Skeleton } from '../../rows/load-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { run } from '../../storage/sql.js';
import { startsAtTop } from '../paging/positions.js';
import { PageWalk } from '../paging/walk-pages.js';
import { isFiltered } from '../paths.js';
import type { PruneSpec, ReadRequest } from '../read-spec.js';
import type { Removal } from './store-answer.js';

/** Keys by their ids. */
export type Keys = Map<string, Key>;

export function keysIn(pages: readonly Skeleton[], { name }: TableAccess): Keys {
  return new Map(pages.flatMap(({ keys }) => keys[name] ?? []).map((key) => [idOf(key), key]));
}

/** For `prunes`: how to delete the rows that a complete list lacks. `incoming` is its last part. */
export async function planPruning(
  store: Store,
  request: ReadRequest,
  pages: readonly Skeleton[],
  incoming: Incoming,
  signal: AbortSignal,
): Promise<Removal | undefined> {
  const { prunes, paging } = request.spec;
  if (!prunes || !startsAtTop(paging, request.args)) return undefined;
  if (prunes.unfiltered && isFiltered(request.args, prunes.unfiltered)) return undefined;
  const table = store.table(prunes.table);
  const absent = await findCandidates(store, store.session, request, prunes, keysIn(pages, table));
  dropUnstored(absent, table, incoming);
  if (pages.length > 1) await confirmAbsent(store, request, table, absent, signal);
  return (tx, newer, touched) => removeAbsent(store, tx, table, absent, newer, touched);
}

async function findCandidates(
  store: Store,
  session: Session,
  request: ReadRequest,
  prunes: PruneSpec,
  listed: Keys,
): Promise<Keys> {
  const table = store.table(prunes.table);
  const where = table.encode(prunes.where(request.args as never, undefined as never) as NamedCells);
  const given = givenPositions(where);
  const rows = await (given.length === 0
    ? run(session, table.selectAll)
    : table.select(session, Object.keys(table.toNamed(where)), [table.keyOf(where, given)]));
  const keys = rows.map((row) => [idOf(table.keyOf(row)), table.keyOf(row)] as const);
  const absent = keys.filter(([id]) => !listed.has(id));
  if (absent.length === 0) return new Map();
  // A server may filter by default, so a row that only other arguments ever listed is not this list's.
  const own = keysIn((await loadResult(session, request))?.pages ?? [], table);
  const others = keysIn(await otherPages(session, request), table);
  return new Map(absent.filter(([id]) => own.has(id) || !(prunes.isScoped || others.has(id))));
}

/** The server still has a row that could not be read. If its key is unknown, it may be any row. */
export function dropUnstored(absent: Keys, table: TableAccess, { unstored = [] }: Incoming): void {
  for (const { id } of unstored.filter((row) => row.table === table)) {
    if (id === undefined) absent.clear();
    else absent.delete(id);
  }
}

/**
 * A list that changes between two pages can skip an item. So before any row is deleted, the list is
 * gone over once more, and the rows that it does have are taken out of `absent`.
 */
export async function confirmAbsent(
  store: Store,
  request: Pick<ReadRequest, 'spec' | 'args'>,
  table: TableAccess,
  absent: Keys,
  signal: AbortSignal,
  liveIn: (data: unknown) => unknown = (data) => data,
): Promise<void> {
  const { spec, args } = request;
  try {
    for await (const { data } of absent.size > 0
      ? new PageWalk(store, request, signal).from()
      : []) {
      const packed = store.pack(spec.result, liveIn(data), parentValues(spec, args));
      for (const id of packed.rows.get(table)?.keys() ?? []) absent.delete(id);
      dropUnstored(absent, table, packed);
      if (absent.size === 0) return;
    }
  } catch (error) {
    if (!isTransient(error)) throw error;
    absent.clear();
  }
}

/** Spares rows that have pending changes, are newer than the request, or came from the user's SQL. */
export async function removeAbsent(
  store: Store,
  tx: Session,
  table: TableAccess,
  absent: Keys,
  newer: Newer,
  touched: Touched,
): Promise<void> {
  if (absent.size === 0 || newer.isUnknown) return;
  const rowHashes = await table.hashes.get(tx, [...absent.keys()]);
  for (const [id, key] of absent) {
    if (newer.at(`row ${table.name}`, id) || !rowHashes.has(id)) continue;
    if (!(await store.overlay?.isPending(tx, table, id)))
      await store.remove(tx, table, key, touched);
  }
}
