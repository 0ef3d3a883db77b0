import type { Session } from '../../../database/session.js';
import { sameValue } from '../../../values/same-value.js';
import type { Store } from '../../cache/store.js';
import { idOf, merged, type Cells } from '../../rows/cells.js';
import type { RowSets } from '../../rows/orphans.js';
import { putRows } from '../../rows/put-rows.js';
import { unlessRefused } from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { KeyValueScope } from '../../storage/values.js';
import { mention } from '../mentions.js';
import { recordsMentioning, temporariesOf, type OutboxRecord, type RowChange } from '../records.js';
import type { PendingRows } from './pending-rows.js';
import { withoutLocal } from './pending-store.js';

/** For each create, the rows that were held back as its twins, with their values from the server. */
const twins = /* @__PURE__ */ new KeyValueScope<readonly (readonly [table: string, id: string])[]>(
  'twins',
);

/** Whether the server's row has every value that a create sent. */
export function looksLike(
  table: TableAccess,
  { sent, values, temporaries = {} }: RowChange,
  row: Cells,
): boolean {
  const [own, theirs] = [withoutLocal(table, values ?? {}), table.toNamed(row)];
  const compared = (sent ?? Object.keys(own)).filter(
    (column) =>
      Object.hasOwn(own, column) &&
      Object.hasOwn(theirs, column) &&
      !Object.hasOwn(temporaries, column),
  );
  return compared.length > 0 && compared.every((column) => sameValue(own[column], theirs[column]));
}

/**
 * A create whose reply was lost may come back in a read, under the server's key. Only the server
 * can say that the two are one, so until it has, that twin is held and stays out of its table.
 */
export async function holdTwins(tx: Session, store: Store, rows: RowSets): Promise<RowSets> {
  const rest = new Map(rows);
  for (const record of await recordsMentioning(tx, [mention.inDoubt])) {
    const found = [...((await twins.get(tx, record.id)) ?? [])];
    for (const change of record.changes.filter(({ temporaries }) => temporaries)) {
      const table = store.tables.get(change.table);
      const incoming = table && rest.get(table);
      if (!table || !incoming) continue;
      const alike = [...incoming].filter(
        ([id, row]) => id !== idOf(change.key) && looksLike(table, change, row),
      );
      const stored = await table.byKey(tx, [
        change.key,
        ...alike.map(([, row]) => table.keyOf(row)),
      ]);
      const [id, row] = alike.find(([other]) => !stored.has(other)) ?? [];
      if (id === undefined || row === undefined) continue;
      // Results show a held row, and need its local columns for that.
      await table.held.set(tx, [
        [id, { values: table.toNamed(merged(stored.get(idOf(change.key)), row)) }],
      ]);
      rest.set(table, new Map([...incoming].filter(([other]) => other !== id)));
      if (!found.some(([name, other]) => name === table.name && other === id))
        found.push([table.name, id]);
      await twins.set(tx, [[record.id, found]]);
    }
  }
  return rest;
}

/** The id under which a result may hold a create's row already. */
export async function twinsOf(
  session: Session,
  entry: string,
): Promise<readonly (readonly [string, string])[]> {
  return (await twins.get(session, entry)) ?? [];
}

/** Stores a create's twins, once its own row has the server's key or is gone. */
export async function releaseTwins(
  tx: Session,
  store: Store,
  pending: PendingRows,
  record: OutboxRecord,
): Promise<void> {
  if (temporariesOf(record).length === 0) return;
  const found = await twinsOf(tx, record.id);
  if (found.length > 0) await twins.delete(tx, [record.id]);
  for (const [name, id] of found) {
    const table = store.tables.get(name);
    const held = await table?.held.get(tx, id);
    if (!table || !held) continue;
    await table.held.delete(tx, [id]);
    const rows = new Map([
      [table, new Map([[id, table.toCells(withoutLocal(table, held.values))]])],
    ]);
    await unlessRefused(tx, async (attempt) =>
      putRows(attempt, store.order, await pending.cover(attempt, rows, () => false), {}),
    );
  }
}
