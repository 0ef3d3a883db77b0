import type { Session } from '../../database/session.js';
import { givenPositions, idOf, type NamedCells } from '../rows/cells.js';
import type { RowSets } from '../rows/orphans.js';
import { run } from '../storage/sql.js';
import type { Newer, Touched } from './journal.js';
import type { ReadRequest } from './results.js';
import type { Store } from './store.js';

/** Deletes the fetched rows that an answer would hold if the server still had them. */
export async function prune(
  store: Store,
  tx: Session,
  { spec, args }: ReadRequest,
  answer: RowSets,
  newer: Newer,
  touched: Touched,
): Promise<void> {
  if (spec.prunes === undefined || newer.isUnknown) return;
  const table = store.table(spec.prunes.table);
  const where = table.encode(spec.prunes.where(args as never, undefined as never) as NamedCells);
  const given = givenPositions(where);
  const rows = await (given.length === 0
    ? run(tx, table.selectAll)
    : table.select(tx, Object.keys(table.toNamed(where)), [table.keyOf(where, given)]));
  const keys = new Map(rows.map((row) => [idOf(table.keyOf(row)), table.keyOf(row)]));
  const absent = [...keys.keys()].filter(
    (id) => !answer.get(table)?.has(id) && !newer.at(`row ${table.name}`, id),
  );
  if (absent.length === 0) return;
  const rowHashes = await table.hashes.get(tx, absent);
  for (const id of absent.filter((own) => rowHashes.has(own))) {
    if (!(await store.overlay?.isPending(tx, table, id)))
      await store.remove(tx, table, keys.get(id), touched);
  }
}
