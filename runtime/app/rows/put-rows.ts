import type { Session } from '../../database/session.js';
import { BATCH_ROWS } from '../storage/sql.js';
import type { Cells } from './cells.js';
import type { SeenRows } from './load-rows.js';
import { rowsOf, takeOrphans, type RowSets } from './orphans.js';
import { putBatch, refersOnward, type PutOptions, type Putting } from './put-batch.js';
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
    rowHashes: new Map(),
  };
  const tables = order.filter((table) => given.get(table)?.size);
  const isLong = tables.some((table) => rowsOf(given, table).size > BATCH_ROWS);
  if (isLong && areIndependent(order, tables) && !(await mayHaveTriggers(tx))) {
    putting.mayHaveTriggers = false;
    for (const table of tables) {
      for (const part of inParts(rowsOf(given, table)))
        await putBatch(putting, new Map([[table, part]]));
    }
  } else {
    await putBatch(putting, new Map(tables.map((table) => [table, rowsOf(given, table)])));
  }
  const hasAdopted = await adoptChildren(tx, order, [...putting.grown]);
  return hasAdopted || putting.mayHaveTriggers || putting.hasOtherSpellings
    ? new Map()
    : putting.seen;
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

/** Stores the held rows that were waiting for a parent in one of these tables, and says if any were. */
export async function adoptChildren(
  tx: Session,
  order: readonly TableAccess[],
  parents: readonly TableAccess[],
): Promise<boolean> {
  const waiting: RowSets = new Map();
  for (const child of new Set(
    parents.flatMap(({ children }) => children.map(({ child }) => child)),
  )) {
    for (const [id, { values, defaults }] of await child.held.all(tx)) {
      if (defaults) rowsOf(waiting, child).set(id, child.toCells(values));
    }
  }
  await takeOrphans(tx, waiting);
  const isAny = [...waiting.values()].some(({ size }) => size > 0);
  if (isAny) await putRows(tx, order, waiting, {});
  return isAny;
}
