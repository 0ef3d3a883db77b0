import { sameValue } from '../../database/same-value.js';
import type { Session } from '../../database/session.js';
import { isAsLeft, isUntouched, newRecord } from './ledger.js';
import { probeDefaults, rowsOf, takeOrphans, type RowSets } from './orphans.js';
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
  readonly existing: Map<string, Cells>;
  readonly held: Map<string, HeldRow>;
  readonly records: Map<string, string>;
  readonly toHold: Map<string, Cells>;
}

/**
 * Brings the tables in line with the rows, and holds back those that they cannot take yet.
 * Gives those of the rows that are now in the tables, whole.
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
    for (const [id, row] of orphans) work?.toHold.set(id, merged(work.existing.get(id), row));
  }
  const needsDeferral = ([table, rows]: [Table, Map<string, Cells>]): boolean =>
    rows.size > 0 &&
    table.parents.some(
      ({ parent, onDelete }) => onDelete && order.indexOf(parent) >= order.indexOf(table),
    );
  if ([...writes].some(needsDeferral)) await deferForeignKeys(tx);

  const present: RowSets = new Map();
  const grown: Table[] = [];
  for (const [table, work] of works) {
    const before = work.existing.size;
    await write(tx, table, rowsOf(writes, table), work, options);
    await hold(tx, table, work);
    present.set(table, work.existing);
    if (work.existing.size > before) grown.push(table);
  }
  const adopted = await adoptChildren(tx, order, grown);
  for (const [table, rows] of adopted)
    for (const [id, row] of rows) rowsOf(present, table).set(id, row);
  return present;
}

/** Stores the held rows that were waiting for a parent in one of these tables. */
export async function adoptChildren(
  tx: Session,
  order: readonly Table[],
  parents: readonly Table[],
): Promise<RowSets> {
  const waiting: RowSets = new Map();
  for (const child of new Set(
    parents.flatMap(({ children }) => children.map(({ child }) => child)),
  )) {
    for (const [id, { values, defaults }] of await child.held.all(tx)) {
      if (defaults) rowsOf(waiting, child).set(id, child.toCells(values));
    }
  }
  await takeOrphans(tx, waiting);
  return [...waiting.values()].some(({ size }) => size > 0)
    ? putRows(tx, order, waiting, {})
    : new Map();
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
  const records = await table.ledger.getMany(tx, changed);
  for (const id of wasEdited?.(table) ? changed : []) {
    if (!isAsLeft(table, existing.get(id) ?? [], records.get(id)) && !held.has(id))
      writes.delete(id);
  }
  return { existing, held, records, toHold };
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
  { isLocal = false }: PutOptions,
): Promise<void> {
  const { existing, held, records } = work;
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
  const now = Date.now();
  const entries: [string, string][] = [];
  for (const [id, row] of await table.byKey(
    tx,
    Array.from(rows.values(), (cells) => table.keyOf(cells)),
  )) {
    const old = existing.get(id);
    entries.push([
      id,
      newRecord(table, row, now, isLocal || (!!old && !isUntouched(table, old, records.get(id)))),
    ]);
    existing.set(id, row);
  }
  await table.ledger.set(tx, entries);
  await table.held.delete(
    tx,
    [...held.keys()].filter((id) => rows.has(id)),
  );
}

async function hold(tx: Session, table: Table, { existing, held, toHold }: Work): Promise<void> {
  const records: [string, HeldRow][] = [];
  for (const [id, row] of toHold) {
    const isWhole = existing.has(id) || table.isInsertable(row);
    const known = existing.has(id) ? table.toNamed(existing.get(id) ?? []) : held.get(id)?.defaults;
    // Local columns stay out of `values`, so that adopting the row never writes them.
    const values = table.toNamed(
      row.map((cell, at) => (existing.has(id) && !table.fed.includes(at) ? undefined : cell)),
    );
    records.push([
      id,
      { values, defaults: isWhole ? (known ?? (await probeDefaults(tx, table, row))) : undefined },
    ]);
  }
  await table.held.set(tx, records);
}
