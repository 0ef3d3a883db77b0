import type { Cells } from './cells.js';
import { SeenRows } from './load-rows.js';
import { takeOrphans } from './orphans.js';
import { byColumns, type Putting } from './put-batch.js';
import { readBack } from './read-back.js';
import type { TableAccess } from './table.js';

const NO_ROWS: ReadonlyMap<string, Cells> = new Map();
const SOME_EXIST = /* @__PURE__ */ new Error('Some of the rows exist.');

/**
 * Inserts rows without looking for them first, which would be a fifth of the work of a first sync.
 * If any of them exists or must be held, it changes nothing and gives false. There must be no triggers.
 */
export async function putIfNew(
  { tx, isLocal = false, seen, grown }: Putting,
  table: TableAccess,
  rows: ReadonlyMap<string, Cells>,
): Promise<boolean> {
  const groups = byColumns(rows);
  if (!groups.every(([first = []]) => table.isInsertable(first))) return false;
  if (!(await table.held.isEmpty(tx))) return false;
  if (table.parents.length > 0) {
    const orphans = await takeOrphans(tx, new Map([[table, new Map(rows)]]));
    if (orphans.get(table)?.size) return false;
  }
  try {
    await tx.transaction(async (attempt) => {
      for (const group of groups)
        if ((await table.insertAbsent(attempt, group)) < group.length) throw SOME_EXIST;
    });
  } catch (error) {
    if (error === SOME_EXIST) return false;
    throw error;
  }
  const written = await readBack(tx, table, rows, NO_ROWS);
  await table.hashes.note(tx, NO_ROWS, written, () => isLocal);
  const known = seen.get(table) ?? new SeenRows();
  written.forEach((row, id) => known.add(id, row));
  seen.set(table, known);
  grown.add(table);
  return true;
}
