import type { Session } from '../../database/session.js';
import { sameValue } from '../../values/same-value.js';
import { deferForeignKeys } from '../storage/sql.js';
import { merged, type Cells } from './cells.js';
import type { HeldRow } from './held-rows.js';
import { SeenRows } from './load-rows.js';
import { probeDefaults, rowsOf, takeOrphans, type RowSets } from './orphans.js';
import { mayHaveTriggers, readBack } from './read-back.js';
import type { TableAccess } from './table.js';

export interface PutOptions {
  /** The user wrote these rows, so eviction must keep them. */
  readonly isLocal?: boolean;
  /** A row that exists is newer than the one given. */
  readonly isNewer?: (table: TableAccess, id: string) => boolean;
  /** The user's own SQL wrote to the table since these rows were asked for. */
  readonly wasEdited?: (table: TableAccess) => boolean;
  /** Other rows than the given ones have left their tables, or come back to them. */
  readonly onRearranged?: () => void;
}

/** What the batches of one response share. */
export interface Putting extends PutOptions {
  readonly tx: Session;
  readonly order: readonly TableAccess[];
  /** The whole rows that are in their tables, unless a trigger has changed them. */
  readonly seen: Map<TableAccess, SeenRows>;
  /** The tables that have gained a row. */
  readonly grown: Set<TableAccess>;
  /** The rows that were held, and are not in their tables. */
  readonly withheld: RowSets;
  /** Unknown until something has to be written. */
  mayHaveTriggers?: boolean;
  /** A collation has matched a key that is spelled another way, so a row may have come twice. */
  hasOtherSpellings?: boolean;
}

/** Fewer rows than this say little about the next ones, and cost little to look for. */
export const MANY_ROWS = 50;

interface Work {
  readonly existing: Map<string, Cells>;
  readonly held: Map<string, HeldRow>;
  readonly toHold: Map<string, Cells>;
}

/** Writes the rows that differ, and holds those that lack a parent or a column. Parents come first. */
export async function putBatch(putting: Putting, given: RowSets): Promise<void> {
  const { tx, order } = putting;
  const works = new Map<TableAccess, Work>();
  const writes: RowSets = new Map();
  for (const [table, rows] of given) {
    works.set(table, await compare(putting, table, rows, rowsOf(writes, table)));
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
  const changing = [...writes].filter(([, rows]) => rows.size > 0);
  if (changing.some(([table]) => refersOnward(order, table))) await deferForeignKeys(tx);
  if (changing.length > 0) putting.mayHaveTriggers ??= await mayHaveTriggers(tx);

  for (const [table, work] of works) {
    const { existing, toHold } = work;
    const before = existing.size;
    await write(putting, table, rowsOf(writes, table), work);
    await hold(putting, table, work);
    for (const [id, row] of toHold)
      if (!existing.has(id)) rowsOf(putting.withheld, table).set(id, row);
    if (existing.size > before) putting.grown.add(table);
    const seen = putting.seen.get(table) ?? new SeenRows();
    putting.seen.set(table, seen);
    given.get(table)?.forEach((cells, id) => {
      const row = existing.get(id);
      if (!row || toHold.has(id)) return;
      seen.add(id, row);
      if (!table.isSameKey(row, cells)) putting.hasOtherSpellings = true;
    });
  }
}

/** Whether the table's rows may have to be written before their parents. */
export function refersOnward(order: readonly TableAccess[], table: TableAccess): boolean {
  return table.parents.some(
    ({ parent, onDelete }) => onDelete && order.indexOf(parent) >= order.indexOf(table),
  );
}

/** Adds to `writes` the rows that differ from the table's. */
async function compare(
  { tx, isLocal, isNewer, wasEdited }: Putting,
  table: TableAccess,
  rows: ReadonlyMap<string, Cells>,
  writes: Map<string, Cells>,
): Promise<Work> {
  const existing = await table.byKey(
    tx,
    [...rows.values()].map((row) => table.keyOf(row)),
  );
  if (rows.size >= MANY_ROWS) table.isFilling = existing.size === 0;
  const held = await table.held.getMany(tx, [...rows.keys()]);
  const toHold = new Map<string, Cells>();
  const changed: string[] = [];
  rows.forEach((given, id) => {
    const old = existing.get(id);
    const waiting = held.size > 0 ? held.get(id) : undefined;
    // A stored row does not bring along an address that it is still waiting for.
    const earlier = waiting && table.toCells(old && waiting.isBlocked ? {} : waiting.values);
    const isOutdated = isNewer?.(table, id) ?? false;
    const row = earlier && isOutdated ? merged(given, earlier) : merged(earlier, given);
    if (old === undefined) {
      (table.isInsertable(row) ? writes : toHold).set(id, row);
    } else if (earlier || (!isOutdated && (isLocal || differs(row, old)))) {
      writes.set(id, row);
      changed.push(id);
    }
  });
  if (changed.length > 0 && wasEdited?.(table)) {
    const rowHashes = await table.hashes.get(tx, changed);
    for (const id of changed.filter((own) => !held.has(own))) {
      if (!table.hashes.isAsLeft(existing.get(id) ?? [], rowHashes.get(id))) writes.delete(id);
    }
  }
  return { existing, held, toHold };
}

function differs(row: Cells, old: Cells): boolean {
  for (let at = 0; at < row.length; at++) {
    const cell = row[at];
    if (cell !== undefined && cell !== old[at] && !sameValue(cell, old[at])) return true;
  }
  return false;
}

/** Groups the rows that give the same columns. */
export function byColumns(rows: ReadonlyMap<string, Cells>): Cells[][] {
  const groups: Cells[][] = [];
  let group: Cells[] | undefined;
  for (const row of rows.values()) {
    if (!group || !givesAlike(row, group)) group = groupFor(row, groups);
    group.push(row);
  }
  return groups;
}

function groupFor(row: Cells, groups: Cells[][]): Cells[] {
  const group = groups.find((own) => givesAlike(row, own)) ?? [];
  if (group.length === 0) groups.push(group);
  return group;
}

function givesAlike(row: Cells, group: readonly Cells[]): boolean {
  const first = group[0] ?? [];
  for (let at = 0; at < row.length; at++) {
    if ((row[at] === undefined) !== (first[at] === undefined)) return false;
  }
  return true;
}

async function write(
  { tx, isLocal = false, mayHaveTriggers }: Putting,
  table: TableAccess,
  rows: ReadonlyMap<string, Cells>,
  { existing, held }: Work,
): Promise<void> {
  if (rows.size === 0) return;
  for (const group of byColumns(rows)) {
    if (table.isInsertable(group[0] ?? [])) await table.upsert(tx, group);
    else for (const row of group) await table.update(tx, row);
  }
  const written = await readBack(tx, table, rows, mayHaveTriggers ? undefined : existing);
  await table.hashes.note(
    tx,
    existing,
    written,
    (id) => isLocal || (held.size > 0 && held.get(id)?.isLocal === true),
  );
  written.forEach((row, id) => existing.set(id, row));
  await table.held.delete(
    tx,
    [...held.keys()].filter((id) => rows.has(id)),
  );
}

async function hold(
  { tx, isLocal }: Putting,
  table: TableAccess,
  { existing, held, toHold }: Work,
): Promise<void> {
  const records: [string, HeldRow][] = [];
  for (const [id, row] of toHold) {
    let defaults = existing.has(id) ? {} : undefined;
    if (!defaults && table.isInsertable(row)) {
      const known = held.get(id)?.defaults;
      defaults =
        known && Object.keys(known).length > 0 ? known : await probeDefaults(tx, table, row);
    }
    records.push([
      id,
      {
        values: table.toNamed(row),
        defaults,
        isLocal: isLocal || held.get(id)?.isLocal,
        at: Date.now(),
      },
    ]);
  }
  await table.held.set(tx, records);
}
