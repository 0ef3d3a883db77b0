import type { Session } from '../../database/session.js';
import { BATCH_ROWS } from '../storage/sql.js';
import type { Cells } from './cells.js';
import { tryRows } from './conflicts.js';
import { restoreDisplaced } from './displaced.js';
import type { SeenRows } from './load-rows.js';
import { rowsOf, takeOrphans, type RowSets } from './orphans.js';
import { putIfNew } from './put-new.js';
import { MANY_ROWS, putBatch, refersOnward, type PutOptions, type Putting } from './put-batch.js';
import { mayHaveTriggers } from './read-back.js';
import type { Relation, TableAccess } from './table.js';

/**
 * Brings the tables in line with the rows, and holds back those that they cannot take yet.
 * Gives the whole rows that it has seen and that need not be read again.
 */
export async function putRows(
  tx: Session,
  order: readonly TableAccess[],
  given: RowSets,
  options: PutOptions,
): Promise<Map<TableAccess, SeenRows>> {
  const putting: Putting = {
    ...options,
    tx,
    order,
    seen: new Map(),
    grown: new Set(),
    withheld: new Map(),
  };
  const tables = order.filter((table) => given.get(table)?.size);
  const isFilling = (table: TableAccess): boolean =>
    table.isFilling && rowsOf(given, table).size >= MANY_ROWS;
  const isLong = tables.some((table) => isFilling(table) || rowsOf(given, table).size > BATCH_ROWS);
  if (isLong && areIndependent(order, tables) && !(await mayHaveTriggers(tx))) {
    putting.mayHaveTriggers = false;
    for (const table of tables) {
      const rows = rowsOf(given, table);
      if (isFilling(table) && (await putIfNew(putting, table, rows))) continue;
      for (const part of inParts(rows)) await putBatch(putting, new Map([[table, part]]));
    }
  } else {
    await putBatch(putting, new Map(tables.map((table) => [table, rowsOf(given, table)])));
  }
  const byName = new Map(order.map((table) => [table.name, table]));
  let hasRestored = false;
  for (const table of putting.grown) {
    if (await restoreDisplaced(tx, byName, table, rowsOf(given, table))) hasRestored = true;
  }
  if (hasRestored) options.onRearranged?.();
  // What was restored may be the parent of any held row.
  const hasAdopted = await (hasRestored
    ? adoptChildren(tx, order, order)
    : adoptChildren(tx, order, tables, placed(putting, given)));
  return hasRestored || hasAdopted || putting.mayHaveTriggers || putting.hasOtherSpellings
    ? new Map()
    : putting.seen;
}

/** A row that is itself held is no one's parent yet. */
function placed({ withheld }: Putting, given: RowSets): RowSets {
  const rows = new Map(given);
  for (const [table, held] of withheld) {
    rows.set(table, new Map([...rowsOf(given, table)].filter(([id]) => !held.has(id))));
  }
  return rows;
}

/** Whether no row needs a later one, and none is referred to by a column that a write can change. */
function areIndependent(order: readonly TableAccess[], tables: readonly TableAccess[]): boolean {
  const isByKey = ({ parent, references }: Relation): boolean =>
    references.every((column) => parent.spec.key.includes(column));
  return tables.every((table) => !refersOnward(order, table) && table.parents.every(isByKey));
}

function* inParts(rows: ReadonlyMap<string, Cells>): Generator<Map<string, Cells>> {
  const [ids, cells] = [[...rows.keys()], [...rows.values()]];
  for (let start = 0; start < ids.length; start += BATCH_ROWS) {
    const part = new Map<string, Cells>();
    ids.slice(start, start + BATCH_ROWS).forEach((id, at) => part.set(id, cells[start + at] ?? []));
    yield part;
  }
}

/**
 * Stores the held rows that were waiting for a parent in one of these tables, and says if any were.
 * With `arrived`, it looks only at those that refer to these rows.
 */
export async function adoptChildren(
  tx: Session,
  order: readonly TableAccess[],
  parents: readonly TableAccess[],
  arrived?: RowSets,
): Promise<boolean> {
  const waiting: RowSets = new Map();
  const steps = parents.map((table) => [table, arrived?.get(table)] as const);
  for (const [parent, rows] of steps) {
    for (const { child, columns, references, onDelete } of parent.children) {
      if (!child.isModel || !onDelete) continue;
      const positions = parent.positions(references);
      const held = await (rows
        ? child.held.referringTo(tx, columns, () =>
            Array.from(rows.values(), (row) => parent.keyOf(row, positions)),
          )
        : child.held.all(tx));
      const found = new Map<string, Cells>();
      for (const [id, { values, defaults, isBlocked }] of held) {
        if (!defaults || isBlocked || waiting.get(child)?.has(id)) continue;
        found.set(id, child.toCells(values));
        rowsOf(waiting, child).set(id, child.toCells(values));
      }
      // Held rows may need each other.
      if (found.size > 0) steps.push([child, found]);
    }
  }
  await takeOrphans(tx, waiting);
  if (![...waiting.values()].some(({ size }) => size > 0)) return false;
  const put = (rows: RowSets): Promise<unknown> =>
    tryRows(tx, (attempt) => putRows(attempt, order, rows, {}));
  if (!((await put(waiting)) instanceof Error)) return true;
  // A row that its table refuses stays held, and costs neither its parent nor the others.
  for (const [table, rows] of waiting) {
    for (const row of rows) await put(new Map([[table, new Map([row])]]));
  }
  return true;
}
