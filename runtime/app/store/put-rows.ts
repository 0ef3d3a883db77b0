import type { Session } from '../../database/session.js';
import type { SeenRows } from './load-rows.js';
import { rowsOf, takeOrphans, type RowSets } from './orphans.js';
import { putBatch, refersOnward, type PutOptions, type Putting } from './put-batch.js';
import { BATCH_ROWS } from './sql.js';
import type { Cells, Table } from './table.js';

/**
 * Brings the tables in line with the rows, and holds back those that they cannot take yet.
 * Gives the whole rows that it has seen and that need not be read again.
 */
export async function putRows(
  tx: Session,
  order: readonly Table[],
  given: RowSets,
  options: PutOptions,
): Promise<Map<Table, SeenRows>> {
  const putting: Putting = {
    ...options,
    tx,
    order,
    seen: new Map(),
    grown: new Set(),
    traces: new Map(),
  };
  for (const batch of inBatches(order, given)) await putBatch(putting, batch);
  const hasAdopted = await adoptChildren(tx, order, [...putting.grown]);
  return hasAdopted || putting.mayHaveTriggers ? new Map() : putting.seen;
}

/** Parents first. From the first table that refers to itself or to a later one, all go together. */
function* inBatches(order: readonly Table[], given: RowSets): Generator<RowSets> {
  const together: RowSets = new Map();
  for (const table of order) {
    const rows = given.get(table);
    if (!rows?.size) continue;
    if (together.size > 0 || refersOnward(order, table)) together.set(table, rows);
    else for (const part of inParts(rows)) yield new Map([[table, part]]);
  }
  yield together;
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
  order: readonly Table[],
  parents: readonly Table[],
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
