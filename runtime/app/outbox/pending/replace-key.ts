import { dialectOf } from '../../../database/dialect.js';
import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { idOf, type Cells } from '../../rows/cells.js';
import { unlessRefused } from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { deferForeignKeys, quoted, run } from '../../storage/sql.js';
import { mention } from '../mentions.js';
import { recordsMentioning, saveRecord, type RowChange } from '../records.js';
import { aliases, replaceKeys } from '../temporary-keys.js';
import type { PendingRows } from './pending-rows.js';
import {
  deletePending,
  pendingIn,
  pendingMentioning,
  savePending,
  withoutLocal,
} from './pending-store.js';

/** Puts the values of the server's row in place of a create's temporary ones, wherever they are. */
export async function replaceTemporaries(
  store: Store,
  pending: PendingRows,
  tx: Session,
  { table: name, temporaries = {} }: RowChange,
  serverRow: Cells,
): Promise<void> {
  const table = store.table(name);
  const assigned = table.toNamed(serverRow);
  const real = new Map<string, unknown>();
  // The key's columns come first, as they decide whether the server's row is here already.
  const isKey = (column: string): boolean => table.spec.key.includes(column);
  const columns = Object.keys(temporaries).sort((a, b) => Number(isKey(b)) - Number(isKey(a)));
  for (const column of columns.filter((own) => assigned[own] != null)) {
    const [from, to] = [temporaries[column], assigned[column]];
    real.set(String(from), to);
    // A stale row may hold the address. Storing the answer then takes it from that row.
    if (isKey(column)) await moveRows(tx, table, column, from, to, serverRow);
    else await unlessRefused(tx, (attempt) => moveRows(attempt, table, column, from, to));
  }
  await dropLocalCopies(tx, table, serverRow);
  await aliases.set(
    tx,
    Array.from(real, ([text, key]) => [text, { at: Date.now(), key }]),
  );

  const replaced = <Value>(value: Value): Value => replaceKeys(value, (text) => real.get(text));
  const mentions = [...real.keys()].map(mention.temporary);
  for (const queued of await recordsMentioning(tx, mentions))
    await saveRecord(tx, replaced(queued));
  const moved: [TableAccess, string][] = [];
  for (const [other, old] of await pendingMentioning(tx, store.tables, mentions)) {
    const row = replaced(old);
    const [oldId, id] = [idOf(old.key), idOf(row.key)];
    const held = await other.held.get(tx, oldId);
    if (held) {
      await other.held.delete(tx, [oldId]);
      await other.held.set(tx, [[id, replaced(held)]]);
    }
    await deletePending(tx, other, oldId);
    // A refresh may have brought the server's row already, and the user may have changed that.
    const twin = await pendingIn(other).get(tx, id);
    const changes = [...row.changes, ...(twin?.changes ?? [])];
    const removed = row.removed ?? twin?.removed;
    await savePending(tx, store.tables, other, { ...twin, ...row, removed, changes });
    moved.push([other, id]);
  }
  for (const [other, id] of moved) {
    const row = await pendingIn(other).get(tx, id);
    if (row) await pending.show(tx, other, row);
  }
}

/** A held twin has a copy of the row's local columns, which the user may have changed since. */
async function dropLocalCopies(tx: Session, table: TableAccess, serverRow: Cells): Promise<void> {
  const key = table.keyOf(serverRow);
  const twin = await table.held.get(tx, idOf(key));
  if (twin && (await table.byKey(tx, [key])).size > 0)
    await table.held.set(tx, [[idOf(key), { ...twin, values: withoutLocal(table, twin.values) }]]);
}

/** For each table, the columns that hold this column's values, at any distance. */
function referringColumns(
  table: TableAccess,
  column: string,
  found = new Map<TableAccess, Set<string>>(),
): Map<TableAccess, Set<string>> {
  for (const { child, columns, references } of table.children) {
    const own = columns[references.indexOf(column)];
    const known = found.get(child) ?? new Set();
    if (own === undefined || known.has(own)) continue;
    referringColumns(child, own, found.set(child, known.add(own)));
  }
  return found;
}

async function moveRows(
  tx: Session,
  table: TableAccess,
  column: string,
  temporary: unknown,
  real: unknown,
  serverRow?: Cells,
): Promise<void> {
  const [own] = await table.select(tx, [column], [temporary]);
  const twin = serverRow && (await table.byKey(tx, [table.keyOf(serverRow)])).size > 0;
  const columns = referringColumns(table, column);
  if (!twin) columns.set(table, (columns.get(table) ?? new Set<string>()).add(column));
  const dialect = dialectOf(tx);
  const updates = Array.from(columns, ([target, set]) => {
    const names = [...set].map(quoted);
    const changes = names.map((name) => `${name} = CASE WHEN ${name} = ? THEN ? ELSE ${name} END`);
    const sql = `${twin ? dialect.lenientUpdate : 'UPDATE'} ${target.sqlName} SET ${changes.join(', ')} WHERE ${names.map((name) => `${name} = ?`).join(' OR ')}`;
    return {
      sql,
      values: [...names.flatMap(() => [temporary, real]), ...names.map(() => temporary)],
      name: target.name,
    };
  });
  if (dialect.defersEveryForeignKey) {
    await deferForeignKeys(tx);
    for (const { sql, values, name } of updates) await run(tx, sql, values, [name]);
  } else if (updates.length > 0) {
    // PostgreSQL checks foreign keys after each statement, so parent and children move in one.
    const steps = updates.map(({ sql }, index) => `step${index} AS (${sql})`);
    await run(
      tx,
      `WITH ${steps.join(', ')} SELECT 1`,
      updates.flatMap(({ values }) => values),
      updates.map(({ name }) => name),
    );
  }
  if (!twin || own === undefined) return;
  // What is left under the temporary key has a twin under the server's.
  for (const [child, names] of [...columns].reverse())
    for (const name of names) await child.delete(tx, [name], [temporary]);
  await table.delete(tx, [column], [temporary]);
  const local = own.map((cell, at) =>
    table.key.includes(at) ? serverRow[at] : table.local.includes(at) ? cell : undefined,
  );
  await unlessRefused(tx, (attempt) => table.update(attempt, local));
}
