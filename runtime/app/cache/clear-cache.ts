import type { Session } from '../../database/session.js';
import { removeRow, unlessRefused } from '../rows/remove-rows.js';
import type { TableAccess } from '../rows/table.js';
import { deferForeignKeys, run } from '../storage/sql.js';
import { appendToJournal, currentEpoch, meta, stampRequest } from './journal.js';
import { RESULTS } from './results.js';

/** Empties the models' tables and Tenon's own, except preferences. Answers on their way are dropped. */
export async function clearCache(
  tx: Session,
  order: readonly TableAccess[],
  topics: readonly string[],
): Promise<void> {
  const cached = order.filter(({ isModel }) => isModel).reverse();
  let mayBeForbidden = false;
  for (const { isModel, parents, sqlName } of order) {
    const holdsOn = parents.some(
      ({ onDelete }) => onDelete === 'no action' || onDelete === 'restrict',
    );
    if (holdsOn && !isModel)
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
  for (const index of ['_tenon_rows', '_tenon_row_writes', '_tenon_links', '_tenon_linked_pages'])
    await run(tx, `DELETE FROM ${index}`);
  await run(tx, 'DELETE FROM _tenon_journal WHERE seq < ?', [
    await appendToJournal(tx, await stampRequest(tx), true, {}),
  ]);
  await meta.set(tx, [['epoch', (await currentEpoch(tx)) + 1]]);
}
