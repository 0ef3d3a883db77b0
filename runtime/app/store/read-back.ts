import type { Session } from '../../database/session.js';
import { run } from './sql.js';
import { merged, type Cells, type Key, type Table } from './table.js';

/** Whether a write can change more than it says. PostgreSQL has other ways too, such as rounding. */
export async function mayHaveTriggers(tx: Session): Promise<boolean> {
  const sql = "SELECT name FROM sqlite_master WHERE type = 'trigger' LIMIT 1";
  return tx.dialect !== 'sqlite' || (await run(tx, sql)).length > 0;
}

/**
 * Rows as they are after being written. Those that were in `before`, and whose values kept their
 * types, need no reading: no default and no conversion can have had a say.
 */
export async function readBack(
  tx: Session,
  table: Table,
  rows: ReadonlyMap<string, Cells>,
  before: ReadonlyMap<string, Cells> | undefined,
): Promise<Map<string, Cells>> {
  const known = table.columns.some(({ role }) => role === 'generated') ? undefined : before;
  const after = new Map<string, Cells>();
  const unsure: Key[] = [];
  for (const [id, row] of rows) {
    const old = known?.get(id);
    if (
      old &&
      row.every((cell, at) =>
        table.key.includes(at) ? cell === old[at] : cell == null || typeof cell === typeof old[at],
      )
    )
      after.set(id, merged(old, row));
    else unsure.push(table.keyOf(row));
  }
  const read = await table.byKey(tx, unsure);
  if (after.size === 0) return read;
  for (const [id, row] of read) after.set(id, row);
  return after;
}
