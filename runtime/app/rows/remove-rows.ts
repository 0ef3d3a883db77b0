import { ConstraintError } from '../../database/database-error.js';
import type { Session } from '../../database/session.js';
import { run } from '../storage/sql.js';
import { givenPositions, idOf, isNullKey, type Cells, type Key, type NamedCells } from './cells.js';
import type { TableAccess } from './table.js';

/** A row that a deletion removed. With `unlinked`, it stayed, and those foreign keys were cleared. */
export interface Removed {
  readonly table: string;
  readonly values: NamedCells;
  readonly unlinked?: readonly string[];
}

/**
 * Deletes a row with the cached rows that refer to it, and gives all that went, parents first.
 * When the user's own rows forbid it, nothing changes.
 */
export async function removeRow(tx: Session, table: TableAccess, key: Key): Promise<Removed[]> {
  await table.held.delete(tx, [idOf(key)]);
  const removed: Removed[] = [];
  const done = await unlessRefused(tx, (attempt) =>
    remove(attempt, table, table.spec.key, [key], { removed, seen: new Set() }),
  );
  return done ? removed : [];
}

/** Like `removeRow`, but the user's rows that would forbid it go too. The caller must keep them. */
export async function takeOut(tx: Session, table: TableAccess, key: Key): Promise<Removed[]> {
  const removed: Removed[] = [];
  await remove(tx, table, table.spec.key, [key], { removed, seen: new Set(), isForced: true });
  return removed;
}

interface Removal {
  readonly removed: Removed[];
  readonly seen: Set<string>;
  readonly isForced?: boolean;
}

async function remove(
  tx: Session,
  table: TableAccess,
  columns: readonly string[],
  keys: readonly Key[],
  removal: Removal,
): Promise<void> {
  const { removed, seen, isForced } = removal;
  const rows = (await table.select(tx, columns, keys)).filter((row) => {
    const mark = `${table.name} ${idOf(table.keyOf(row))}`;
    return table.key.length === 0 || (!seen.has(mark) && seen.add(mark));
  });
  if (rows.length === 0) return;
  for (const row of rows) removed.push({ table: table.name, values: table.toNamed(row) });
  for (const { child, columns: unlinked, references, onDelete } of table.children) {
    const positions = table.positions(references);
    const referred = rows
      .map((row) => table.keyOf(row, positions))
      .filter((key) => !isNullKey(key));
    if (onDelete === 'set null' || onDelete === 'set default') {
      for (const row of await child.select(tx, unlinked, referred)) {
        removed.push({ table: child.name, values: child.toNamed(row), unlinked });
      }
    } else if (onDelete === 'cascade' || (onDelete && (child.isModel || isForced))) {
      await remove(tx, child, unlinked, referred, removal);
    } else if (onDelete && (await child.select(tx, unlinked, referred)).length > 0) {
      // Said here, since the database may be deferring its own check to the commit.
      throw new ConstraintError('foreign-key', `rows of "${child.name}" refer to it.`);
    }
  }
  await table.delete(tx, columns, keys);
}

/** Undoes a removal, and gives the rows that could not be put back, as when their parent is gone. */
export async function restoreRows(
  tx: Session,
  tables: ReadonlyMap<string, TableAccess>,
  removed: readonly Removed[],
): Promise<Removed[]> {
  const left: Removed[] = [];
  for (const row of removed) {
    const table = tables.get(row.table);
    if (table && !(await restore(tx, table, row))) left.push(row);
  }
  return left.length > 0 && left.length < removed.length ? restoreRows(tx, tables, left) : left;
}

export async function hasParents(tx: Session, table: TableAccess, cells: Cells): Promise<boolean> {
  for (const { parent, columns, references, onDelete } of table.parents) {
    const key = table.keyOf(cells, table.positions(columns));
    const isOwn =
      parent === table && idOf(key) === idOf(table.keyOf(cells, table.positions(references)));
    if (
      onDelete &&
      !isNullKey(key) &&
      !isOwn &&
      (await parent.select(tx, references, [key])).length === 0
    )
      return false;
  }
  return true;
}

async function restore(
  tx: Session,
  table: TableAccess,
  { values, unlinked }: Removed,
): Promise<boolean> {
  const cells = table.toCells(values);
  if (!(await hasParents(tx, table, cells))) return false;
  return unlessRefused(tx, async (attempt) => {
    const given = givenPositions(cells);
    const hasKey = table.key.length > 0;
    if (!unlinked && !(hasKey && (await table.byKey(attempt, [table.keyOf(cells)])).size > 0)) {
      await run(attempt, table.insertInto(given), table.parameters([cells], given), [table.name]);
    } else if (hasKey) {
      // Of a row that has come back by another way, only what is local is missing.
      const wanted = [...table.key, ...(unlinked ? table.positions(unlinked) : table.local)];
      await table.update(
        attempt,
        cells.map((cell, position) => (wanted.includes(position) ? cell : undefined)),
      );
    }
  });
}

/** Runs the work in a savepoint. Gives false, with nothing changed, if it breaks a constraint. */
export async function unlessRefused(
  tx: Session,
  work: (attempt: Session) => Promise<unknown>,
): Promise<boolean> {
  try {
    await tx.transaction(work);
    return true;
  } catch (error) {
    // On PostgreSQL, a trigger that raises an exception is an error of the statement.
    if (error instanceof ConstraintError || Object(Object(error).cause).code === 'P0001')
      return false;
    throw error;
  }
}
