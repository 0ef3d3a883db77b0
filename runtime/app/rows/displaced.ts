import type { Session } from '../../database/session.js';
import { KeyValueScope } from '../storage/values.js';
import { idOf, type Cells, type NamedCells } from './cells.js';
import { restoreRows, type Removed } from './remove-rows.js';
import type { TableAccess } from './table.js';

/** What left the tables with a row whose address another row took. */
export interface Displaced {
  /** Parents first. Empty for a cached row that left with the one that `owner` names. */
  readonly removed: readonly Removed[];
  readonly owner?: readonly [table: string, id: string];
  /** It holds something that the server cannot send again. */
  readonly isLocal?: boolean;
  /** In milliseconds. */
  readonly at?: number;
}

type Tables = ReadonlyMap<string, TableAccess>;

export function displacedIn(table: TableAccess): KeyValueScope<Displaced> {
  return new KeyValueScope(`displaced:${table.name}`);
}

/** The rows whose owner has come back, but which still lack another parent. */
export const stranded = /* @__PURE__ */ new KeyValueScope<readonly Removed[]>('stranded');

/** The cached rows among those that were removed, with their tables and ids. */
export function modelRows(
  tables: Tables,
  removed: readonly Removed[],
): { table: TableAccess; id: string; row: Removed }[] {
  return removed.flatMap((row) => {
    const table = tables.get(row.table);
    if (!table?.isModel || row.unlinked) return [];
    return { table, id: idOf(table.keyOf(table.toCells(row.values))), row };
  });
}

/** Keeps a row that has lost its address, and all that was removed with it, for when it comes again. */
export async function keepDisplaced(
  tx: Session,
  tables: Tables,
  removed: readonly Removed[],
): Promise<void> {
  const cached = modelRows(tables, removed);
  const [owner, ...others] = cached;
  if (owner === undefined) return;
  let isLocal = cached.length < removed.length;
  for (const { table, id, row } of cached) {
    if (isLocal) break;
    const rowHash = (await table.hashes.get(tx, [id])).get(id);
    isLocal = !table.hashes.isUntouched(table.toCells(row.values), rowHash);
  }
  const at = Date.now();
  await displacedIn(owner.table).set(tx, [[owner.id, { removed, isLocal, at }]]);
  for (const { table, id } of others) {
    await displacedIn(table).set(tx, [[id, { removed: [], owner: [owner.table.name, owner.id] }]]);
  }
}

/** Gives these rows, if they were displaced and are stored again, what was local to them. */
export async function restoreDisplaced(
  tx: Session,
  tables: Tables,
  table: TableAccess,
  rows: ReadonlyMap<string, Cells>,
): Promise<boolean> {
  const found = await displacedIn(table).getMany(tx, [...rows.keys()]);
  const earlier = (await stranded.get(tx, '')) ?? [];
  const mayReturn = earlier.some((row) =>
    table.children.some(({ child }) => child.name === row.table),
  );
  if (found.size === 0 && !mayReturn) return false;
  const own = new Set<Removed | undefined>();
  const returning: Removed[] = [];
  for (const id of found.keys()) {
    const [stored] = await table.select(tx, table.spec.key, [table.keyOf(rows.get(id) ?? [])]);
    if (stored === undefined) continue;
    const back = followMove(
      table,
      await takeDisplaced(tx, tables, table, id),
      table.toNamed(stored),
    );
    own.add(back[0]);
    for (const row of back) returning.push(row);
  }
  const left = await restoreRows(tx, tables, [...returning, ...earlier]);
  // A row that could not be given its local columns is stored, and must not get them much later.
  const waiting = left.filter((row) => !own.has(row));
  if (waiting.length > 0) await stranded.set(tx, [['', waiting]]);
  else if (earlier.length > 0) await stranded.clear(tx);
  return left.length < returning.length + earlier.length;
}

/** Removes what is kept for a row and gives it: the row itself, and then those that refer to it. */
export async function takeDisplaced(
  tx: Session,
  tables: Tables,
  table: TableAccess,
  id: string,
): Promise<readonly Removed[]> {
  const record = await displacedIn(table).get(tx, id);
  if (record === undefined) return [];
  let taken = record.removed;
  const [ownerName = '', ownerId = ''] = record.owner ?? [];
  const owner = tables.get(ownerName);
  const group = owner && (await displacedIn(owner).get(tx, ownerId));
  if (owner && group) {
    const own = modelRows(tables, group.removed).find(
      (row) => row.table === table && row.id === id,
    );
    taken = own ? withDescendants(tables, own.row, group.removed.slice(1)) : [];
    const removed = group.removed.filter((row) => !taken.includes(row));
    await displacedIn(owner).set(tx, [[ownerId, { ...group, removed }]]);
  }
  await displacedIn(table).delete(tx, [id]);
  for (const other of modelRows(tables, taken.slice(1)))
    await displacedIn(other.table).delete(tx, [other.id]);
  return taken;
}

function holds(values: NamedCells, columns: readonly string[]): string {
  return idOf(columns.map((column) => values[column]));
}

function withDescendants(tables: Tables, root: Removed, among: readonly Removed[]): Removed[] {
  const found = new Set([root]);
  for (const parent of found) {
    if (parent.unlinked) continue;
    for (const { child, columns, references } of tables.get(parent.table)?.children ?? []) {
      const key = holds(parent.values, references);
      for (const row of among)
        if (row.table === child.name && holds(row.values, columns) === key) found.add(row);
    }
  }
  return [...found];
}

/** Rows that referred to the first by its old address now refer to it by its new one. */
function followMove(table: TableAccess, kept: readonly Removed[], now: NamedCells): Removed[] {
  const before = kept[0]?.values ?? {};
  return kept.map((row) => {
    const values = { ...row.values };
    for (const { child, columns, references } of table.children) {
      if (child.name !== row.table || holds(row.values, columns) !== holds(before, references))
        continue;
      columns.forEach((column, at) => (values[column] = now[references[at] ?? '']));
    }
    return { ...row, values };
  });
}
