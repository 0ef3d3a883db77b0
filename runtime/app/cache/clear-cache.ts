import type { Session } from '../../database/session.js';
import { currentEpoch, meta, appendToJournal, stampRequest } from './journal.js';
import { removeRow, unlessRefused } from '../rows/remove-rows.js';
import { RESULTS } from './results.js';
import { deferForeignKeys, run } from '../storage/sql.js';
import type { TableAccess } from '../rows/table.js';

/** Empties the models' tables and Tenon's own, apart from preferences, and voids every stamp. */
export async function clearCache(
  tx: Session,
  order: readonly TableAccess[],
  topics: readonly string[],
): Promise<void> {
  const cached = order.filter(({ spec }) => spec.decode).reverse();
  let mayBeForbidden = false;
  for (const { spec, parents, sqlName } of order) {
    const holdsOn = parents.some(
      ({ onDelete }) => onDelete === 'no action' || onDelete === 'restrict',
    );
    if (holdsOn && !spec.decode)
      mayBeForbidden ||= (await run(tx, `SELECT 1 AS found FROM ${sqlName} LIMIT 1`)).length > 0;
  }
  const emptyAll = async (attempt: Session): Promise<void> => {
    await deferForeignKeys(attempt);
    for (const table of cached)
      await run(attempt, `DELETE FROM ${table.sqlName}`, [], [table.name]);
  };
  if (mayBeForbidden || !(await unlessRefused(tx, emptyAll))) {
    // Rows that the user's own rows need stay.
    for (const table of cached) {
      for (const row of await run(tx, table.selectAll))
        await removeRow(tx, table, table.keyOf(row));
    }
  }
  await run(tx, "DELETE FROM _tenon_values WHERE scope NOT IN ('meta', 'preferences')", [], topics);
  await run(tx, 'DELETE FROM _tenon_results', [], [RESULTS]);
  await run(tx, 'DELETE FROM _tenon_journal WHERE seq < ?', [
    await appendToJournal(tx, await stampRequest(tx), true, {}),
  ]);
  await meta.set(tx, [['epoch', (await currentEpoch(tx)) + 1]]);
}
