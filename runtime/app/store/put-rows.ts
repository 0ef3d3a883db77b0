import { sameValue } from '../../database/same-value.js';
import type { Session } from '../../database/session.js';

import { probeDefaults, rowsOf, takeOrphans, type RowSets } from './orphans.js';
import { mayHaveTriggers, readBack } from './read-back.js';
import { deferForeignKeys } from './sql.js';
import { merged, type Cells, type HeldRow, type Table } from './table.js';

export interface PutOptions {
  /** The user wrote these rows, so eviction must keep them. */
  readonly isLocal?: boolean;
  /** A row that exists is newer than the one given. */
  readonly isNewer?: (table: Table, id: string) => boolean;
  /** The user's own SQL wrote to the table since these rows were asked for. */
  readonly wasEdited?: (table: Table) => boolean;
}

interface Work {
  existing: Map<string, Cells>;
  readonly held: Map<string, HeldRow>;

  readonly toHold: Map<string, Cells>;
}

/**
 * Brings the tables in line with the rows, and holds back those that they cannot take yet.
 * Gives the whole rows that it has seen and that need not be read again.
 */
export async function putRows(
  tx: Session,
  order: readonly Table[],
  given: RowSets,
  options: PutOptions,
): Promise<RowSets> {
  const works = new Map<Table, Work>();
  const writes: RowSets = new Map();
  for (const table of order) {
    const rows = given.get(table);
    if (rows?.size)
      works.set(table, await compare(tx, table, rows, rowsOf(writes, table), options));
  }
  for (const [table, orphans] of await takeOrphans(tx, writes)) {
    const work = works.get(table);
    const links = table.positions(
      table.parents.flatMap(({ columns, onDelete }) => (onDelete ? columns : [])),
    );
    for (const [id, row] of orphans) {
      const isStored = work?.existing.has(id);
      const part = (isLink: boolean): Cells =>
        row.map((cell, at) =>
          table.key.includes(at) || links.includes(at) === isLink ? cell : undefined,
        );
      // Of a row that has moved to a missing parent, only the move has to wait.
      work?.toHold.set(id, isStored ? part(true) : row);
      if (isStored) rowsOf(writes, table).set(id, part(false));
    }
  }
  const needsDeferral = ([table, rows]: [Table, Map<string, Cells>]): boolean =>
    rows.size > 0 &&
    table.parents.some(
      ({ parent, onDelete }) => onDelete && order.indexOf(parent) >= order.indexOf(table),
    );
  if ([...writes].some(needsDeferral)) await deferForeignKeys(tx);

  const isPredictable =
    [...writes.values()].every(({ size }) => size === 0) || !(await mayHaveTriggers(tx));
  const present: RowSets = new Map();
  const grown: Table[] = [];
  for (const [table, work] of works) {
    const before = work.existing.size;
    await write(tx, table, rowsOf(writes, table), work, options.isLocal ?? false, isPredictable);
    await hold(tx, table, work);
    if (isPredictable) present.set(table, work.existing);
    if (work.existing.size > before) grown.push(table);
    for (const id of work.toHold.keys()) work.existing.delete(id);
  }
  return (await adoptChildren(tx, order, grown)) ? new Map() : present;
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

/** Adds to `writes` the rows that differ from the table's. */
async function compare(
  tx: Session,
  table: Table,
  rows: ReadonlyMap<string, Cells>,
  writes: Map<string, Cells>,
  { isLocal, isNewer, wasEdited }: PutOptions,
): Promise<Work> {
  const existing = await table.byKey(
    tx,
    Array.from(rows.values(), (row) => table.keyOf(row)),
  );
  const held = await table.held.getMany(tx, [...rows.keys()]);
  const toHold = new Map<string, Cells>();
  const changed: string[] = [];
  for (const [id, given] of rows) {
    const old = existing.get(id);
    const waiting = held.size > 0 ? held.get(id) : undefined;
    const earlier = waiting && table.toCells(waiting.values);
    const isOutdated = isNewer?.(table, id) ?? false;
    const row = earlier && isOutdated ? merged(given, earlier) : merged(earlier, given);
    if (old === undefined) {
      (table.isInsertable(row) ? writes : toHold).set(id, row);
    } else if (earlier || (!isOutdated && (isLocal || differs(row, old)))) {
      writes.set(id, row);
      changed.push(id);
    }
  }
  if (changed.length > 0 && wasEdited?.(table)) {
    const traces = await table.ledger.traces(tx);
    for (const id of changed.filter((own) => !held.has(own))) {
      if (!table.ledger.isAsLeft(existing.get(id) ?? [], traces.get(id))) writes.delete(id);
    }
  }
  return { existing, held, toHold };
}

function differs(row: Cells, old: Cells): boolean {
  return row.some(
    (cell, position) =>
      cell !== undefined && cell !== old[position] && !sameValue(cell, old[position]),
  );
}

async function write(
  tx: Session,
  table: Table,
  rows: ReadonlyMap<string, Cells>,
  work: Work,
  isLocal: boolean,
  isPredictable: boolean,
): Promise<void> {
  const { existing, held } = work;
  if (rows.size === 0) return;
  const groups: Cells[][] = [];
  for (const row of rows.values()) {
    const isAlike = ([first = []]: Cells[]): boolean =>
      row.every((cell, at) => (cell === undefined) === (first[at] === undefined));
    const group = groups.find(isAlike);
    if (group) group.push(row);
    else groups.push([row]);
  }
  for (const group of groups) {
    if (table.isInsertable(group[0] ?? [])) await table.upsert(tx, group);
    else for (const row of group) await table.update(tx, row);
  }
  const written = await readBack(tx, table, rows, isPredictable ? existing : undefined);
  await table.ledger.note(tx, existing, written, isLocal);
  if (existing.size === 0) work.existing = written;
  else written.forEach((row, id) => existing.set(id, row));
  await table.held.delete(
    tx,
    [...held.keys()].filter((id) => rows.has(id)),
  );
}

async function hold(tx: Session, table: Table, { existing, held, toHold }: Work): Promise<void> {
  const records: [string, HeldRow][] = [];
  for (const [id, row] of toHold) {
    let defaults = existing.has(id) ? {} : undefined;
    if (!defaults && table.isInsertable(row)) {
      const known = held.get(id)?.defaults;
      defaults =
        known && Object.keys(known).length > 0 ? known : await probeDefaults(tx, table, row);
    }
    records.push([id, { values: table.toNamed(row), defaults }]);
  }
  await table.held.set(tx, records);
}
