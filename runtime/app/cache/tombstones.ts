// A row that the server says is gone stays in its table while it holds something of the user's. A
// tombstone then keeps it out of results, until an answer brings it again.
import type { Session } from '../../database/session.js';
import type { RowSets } from '../rows/orphans.js';
import type { TableAccess } from '../rows/table.js';
import { KeyValueScope } from '../storage/values.js';

/** Its changes are told as the table's, since they change what results show of it. */
function tombstonesOf({ name }: TableAccess): KeyValueScope<true> {
  return new KeyValueScope(`gone:${name}`, name);
}

export function addTombstone(tx: Session, table: TableAccess, id: string): Promise<void> {
  return tombstonesOf(table).set(tx, [[id, true]]);
}

/** Those of the ids that have one. */
export async function findTombstones(
  session: Session,
  table: TableAccess,
  ids: readonly string[],
): Promise<Set<string>> {
  return new Set((await tombstonesOf(table).getMany(session, ids)).keys());
}

export async function liftTombstones(tx: Session, rows: RowSets): Promise<void> {
  for (const [table, given] of rows)
    await tombstonesOf(table).delete(tx, [...(await findTombstones(tx, table, [...given.keys()]))]);
}
