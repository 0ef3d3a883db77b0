import { dialectOf } from '../../database/dialect.js';
import type { Session } from '../../database/session.js';
import type { Store } from '../cache/store.js';
import { idOf, type Key } from '../rows/cells.js';
import { unlessRefused } from '../rows/remove-rows.js';
import type { TableAccess } from '../rows/table.js';
import { deferForeignKeys, quoted, run } from '../storage/sql.js';
import { pendingIn, type PendingRows } from './pending-rows.js';
import { loadRecords, saveRecord, type OutboxRecord } from './records.js';
import { aliases, replaceKeys } from './temporary-keys.js';

type Temporary = NonNullable<OutboxRecord['temporary']>;

/** Puts the server's key in place of a temporary one: in rows, references and queued writes. */
export async function replaceKey(
  store: Store,
  pending: PendingRows,
  tx: Session,
  record: OutboxRecord,
  serverKey: Key,
): Promise<void> {
  const { table: name, column, key: temporary } = record.temporary as Temporary;
  const table = store.table(name);
  const real =
    table.key.length === 1 ? serverKey : (serverKey as unknown[])[table.spec.key.indexOf(column)];
  const text = String(temporary);
  const replaced = <Value>(value: Value): Value =>
    replaceKeys(value, (found) => (found === text ? real : undefined));

  await aliases.set(tx, [[text, { at: Date.now(), key: real }]]);
  await moveRows(tx, table, column, temporary, real, serverKey);
  for (const queued of await loadRecords(tx, 'WHERE body LIKE ?', `%${text}%`))
    await saveRecord(tx, replaced(queued));
  const moved: [TableAccess, string][] = [];
  for (const other of store.order.filter(({ isModel }) => isModel)) {
    for (const [id, held] of await other.held.all(tx, text)) {
      const row = replaced(held);
      await other.held.delete(tx, [id]);
      await other.held.set(tx, [[idOf(other.keyOf(other.toCells(row.values))), row]]);
    }
    for (const [id, old] of await pendingIn(other).all(tx, text)) {
      const row = replaced(old);
      await pendingIn(other).delete(tx, [id]);
      // A refresh may have brought the server's row already, and the user may have changed that.
      const twin = await pendingIn(other).get(tx, idOf(row.key));
      const changes = [...row.changes, ...(twin?.changes ?? [])];
      await pendingIn(other).set(tx, [
        [idOf(row.key), { ...twin, ...row, removed: row.removed ?? twin?.removed, changes }],
      ]);
      moved.push([other, idOf(row.key)]);
    }
  }
  for (const [other, id] of moved) {
    const row = await pendingIn(other).get(tx, id);
    if (row) await pending.show(tx, other, row);
  }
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
  serverKey: Key,
): Promise<void> {
  const [own] = await table.select(tx, [column], [temporary]);
  const twin = (await table.byKey(tx, [serverKey])).size > 0;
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
  const [keyAt] = table.positions([column]);
  const local = own.map((cell, at) =>
    at === keyAt ? real : table.key.includes(at) || table.local.includes(at) ? cell : undefined,
  );
  await unlessRefused(tx, (attempt) => table.update(attempt, local));
}
