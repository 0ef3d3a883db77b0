import type { Session } from '../../database/session.js';
import { idOf, isNullKey, type Cells } from '../rows/cells.js';
import type { Skeleton } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { TableAccess } from '../rows/table.js';
import { exclusively, run } from '../storage/sql.js';
import { deserialize } from '../storage/tagged-json.js';
import { RESULTS } from './results.js';
import type { Store } from './store.js';

/** How much an eviction dropped. */
export interface Eviction {
  readonly results: number;
  readonly rows: number;
}

/** Drops the results from before `cutoff` that nobody here watches, and the rows that only they held. */
export function evict(
  store: Store,
  cutoff: number,
  watched: ReadonlySet<string | undefined>,
): Promise<Eviction> {
  return exclusively(store.session, async (tx) => {
    const old = await run(
      tx,
      'SELECT id FROM _tenon_results GROUP BY id HAVING max(fetched_at) <= ?',
      [Math.floor(cutoff)],
    );
    const dropped = old.filter(([id]) => !watched.has(id as string));
    for (const [id] of dropped)
      await run(tx, 'DELETE FROM _tenon_results WHERE id = ?', [id], [RESULTS]);

    const inUse = new Set<string>();
    for (const [body] of await run(tx, 'SELECT body FROM _tenon_results')) {
      for (const [name, keys] of Object.entries(deserialize<Skeleton>(body as string).keys)) {
        for (const key of keys) inUse.add(`${name} ${idOf(key)}`);
      }
    }
    const candidates: RowSets = new Map();
    const { ids, mayReturn } = (await store.overlay?.needed(tx)) ?? { ids: [], mayReturn: [] };
    for (const id of ids) inUse.add(id);
    for (const table of store.order.filter(({ isModel }) => isModel).reverse()) {
      await findUnused(
        tx,
        table,
        cutoff,
        (id) => inUse.has(`${table.name} ${id}`),
        rowsOf(candidates, table),
      );
    }
    let rows = 0;
    // A row that goes may be the last to have referred to another.
    for (let before = -1; rows > before;) {
      before = rows;
      for (const [table, unused] of candidates)
        rows += await dropUnreferenced(tx, table, unused, mayReturn);
    }
    for (const table of candidates.keys()) await forgetDeleted(tx, table);
    await store.overlay?.dropOldAliases(tx);
    return { results: dropped.length, rows };
  });
}

async function findUnused(
  tx: Session,
  table: TableAccess,
  cutoff: number,
  isInUse: (id: string) => boolean,
  unused: Map<string, Cells>,
): Promise<void> {
  const rowHashes = await table.hashes.load(tx);
  for (const row of await run(tx, table.selectAll)) {
    const id = idOf(table.keyOf(row));
    const rowHash = rowHashes.get(id);
    if (
      rowHash &&
      rowHash.at * 1000 <= cutoff &&
      !isInUse(id) &&
      table.hashes.isUntouched(row, rowHash)
    )
      unused.set(id, row);
  }
  await table.held.delete(
    tx,
    [...(await table.held.all(tx)).keys()].filter((id) => !isInUse(id)),
  );
}

async function dropUnreferenced(
  tx: Session,
  table: TableAccess,
  unused: Map<string, Cells>,
  mayReturn: readonly [string, Cells][],
): Promise<number> {
  let free = [...unused];
  for (const { child, columns, references } of table.children) {
    const [own, theirs] = [table.positions(references), child.positions(columns)];
    const keys = free.map(([, row]) => table.keyOf(row, own)).filter((key) => !isNullKey(key));
    const returning = mayReturn.filter(([name]) => name === child.name).map(([, cells]) => cells);
    const referred = new Set(
      [...(await child.select(tx, columns, keys)), ...returning].map((row) =>
        idOf(child.keyOf(row, theirs)),
      ),
    );
    free = free.filter(([, row]) => !referred.has(idOf(table.keyOf(row, own))));
  }
  await table.delete(
    tx,
    table.spec.key,
    free.map(([, row]) => table.keyOf(row)),
  );
  for (const [id] of free) unused.delete(id);
  return free.length;
}

async function forgetDeleted(tx: Session, table: TableAccess): Promise<void> {
  const present = new Set((await run(tx, table.selectAll)).map((row) => idOf(table.keyOf(row))));
  const rowHashes = [...(await table.hashes.load(tx))].filter(([id]) => present.has(id));
  await table.hashes.replace(tx, new Map(rowHashes));
}
