import type { Session } from '../../database/session.js';
import { BATCH_ROWS } from '../storage/sql.js';
import { idOf, isNullKey, merged, type Cells, type Key } from './cells.js';
import type { RowSets } from './orphans.js';
import type { TableAccess } from './table.js';

/** A value with each stored model replaced by its position among its table's `keys`. */
export interface Skeleton {
  readonly value: unknown;
  readonly keys: Readonly<Record<string, readonly Key[]>>;
}

/** For each table's name, the rows of a skeleton's keys, in the same order, and then any related ones. */
export type RowLists = ReadonlyMap<string, readonly (Cells | undefined)[]>;

/** Whole rows that a transaction has seen, in the order in which their keys first came. */
export class SeenRows {
  readonly #ids: string[] = [];
  readonly #rows: Cells[] = [];
  #next = 0;

  add(id: string, row: Cells): void {
    this.#ids.push(id);
    this.#rows.push(row);
  }

  /** Finds a row only if it is asked for in the order added, as a list's are. A map costs far more. */
  take(id: string): Cells | undefined {
    return this.#ids[this.#next] === id ? this.#rows[this.#next++] : undefined;
  }
}

/** The rows that a skeleton refers to: seen already, in their tables, or among the held ones. */
export async function loadRows(
  session: Session,
  tables: ReadonlyMap<string, TableAccess>,
  skeleton: Skeleton,
  seen?: ReadonlyMap<TableAccess, SeenRows>,
): Promise<RowLists> {
  const lists = new Map<string, (Cells | undefined)[]>();
  for (const [name, keys] of Object.entries(skeleton.keys)) {
    const table = tables.get(name);
    if (table === undefined) continue;
    const known = seen?.get(table);
    const wanted: number[] = [];
    const rows = keys.map((key, position) => {
      const row = known?.take(idOf(key));
      if (!row) wanted.push(position);
      return row;
    });
    for (let start = 0; start < wanted.length; start += BATCH_ROWS) {
      const positions = wanted.slice(start, start + BATCH_ROWS);
      const found = await find(
        session,
        table,
        positions.map((position) => keys[position]),
      );
      positions.forEach((position) => (rows[position] = found.get(idOf(keys[position]))));
    }
    lists.set(name, rows);
  }
  await addRelated(session, tables, skeleton, lists);
  return lists;
}

/** How many related objects, one inside the other, can all have changed and still be found. */
const DEEPEST_RELATED = 4;

/** Adds the rows that foreign keys have come to name since the skeleton was stored. */
async function addRelated(
  session: Session,
  tables: ReadonlyMap<string, TableAccess>,
  { keys }: Skeleton,
  lists: Map<string, (Cells | undefined)[]>,
): Promise<void> {
  const relations = [...lists.keys()]
    .flatMap((name) => tables.get(name)?.parents ?? [])
    .filter(({ isFollowed, parent }) => isFollowed && lists.has(parent.name));
  const asked = new Map(
    relations.map((relation) => {
      const { parent, references } = relation;
      const by = parent.positions(references);
      const known = parent.isKey(references)
        ? keys[parent.name]
        : lists.get(parent.name)?.map((row) => row && parent.keyOf(row, by));
      return [relation, new Set(known?.map(idOf))];
    }),
  );
  for (let depth = 0, hasGrown = true; hasGrown && depth < DEEPEST_RELATED; depth++) {
    hasGrown = false;
    for (const [{ child, columns, parent, references }, known] of asked) {
      const positions = child.positions(columns);
      const wanted: Key[] = [];
      for (const row of lists.get(child.name) ?? []) {
        const key = row && child.keyOf(row, positions);
        if (!isNullKey(key) && known.size < known.add(idOf(key)).size) wanted.push(key);
      }
      if (wanted.length === 0) continue;
      const found = parent.isKey(references)
        ? (await find(session, parent, wanted)).values()
        : await parent.select(session, references, wanted);
      for (const row of found) {
        lists.get(parent.name)?.push(row);
        hasGrown = true;
      }
    }
  }
}

async function find(
  session: Session,
  table: TableAccess,
  keys: Key[],
): Promise<Map<string, Cells>> {
  const found = await table.byKey(session, keys);
  // A stored row may have a held change too, such as a foreign key whose new parent has not come yet.
  for (const [id, { values, defaults }] of await table.held.getMany(session, keys.map(idOf))) {
    const under = found.get(id) ?? (defaults && table.toCells(defaults));
    found.set(id, merged(under, table.toCells(values)));
  }
  return found;
}

/** Like `loadRows`, from rows that are in memory. */
export function listRows({ keys }: Skeleton, sets: RowSets): RowLists {
  const lists = new Map<string, (Cells | undefined)[]>();
  for (const [{ name }, rows] of sets) {
    lists.set(name, keys[name]?.map((key) => rows.get(idOf(key))) ?? []);
  }
  return lists;
}
