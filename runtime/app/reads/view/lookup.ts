import type { Session } from '../../../database/session.js';
import type { Store } from '../../cache/store.js';
import { GONE } from '../../cache/unpack.js';
import { idOf, isNullKey, type Cells, type Key, type NamedCells } from '../../rows/cells.js';
import { loadRows } from '../../rows/load-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { addAddressTopics, rowTopic, unknownPartOf } from '../changes.js';
import { otherArguments } from '../paths.js';
import type { LookupSpec, Outline, ReadRequest, RowOutline } from '../read-spec.js';
import { fillSkeleton } from './fill-skeleton.js';

/** The key of the row that a read's arguments name, if the cache has that row. */
export async function findNamedRow(
  store: Store,
  session: Session,
  { spec: { lookup }, args, isWaiting }: ReadRequest,
  topics: string[] = [],
): Promise<Key> {
  if (!lookup || (!isWaiting && otherArguments(args, lookup.knows).length > 0)) return undefined;
  const wanted = namedCells(store, lookup, args);
  if (!wanted) return undefined;
  const table = store.table(lookup.table);
  topics.push(unknownPartOf(table.name), rowTopic(table, idOf(table.keyOf(wanted))));
  addAddressTopics(table, wanted, topics);
  const address = table.keyOf(wanted, table.positions(lookup.by));
  if (isNullKey(address)) return undefined;
  // The database has compared the address, by its own collation.
  const matches = (row: Cells, except: readonly string[] = []): boolean =>
    table.columns.every(
      ({ name }, at) =>
        wanted[at] === undefined || except.includes(name) || idOf(row[at]) === idOf(wanted[at]),
    );
  let row: Cells | undefined;
  if (table.isKey(lookup.by)) {
    const skeleton = { value: 0, keys: { [table.name]: [address] } };
    row = (await loadRows(session, store.tables, skeleton)).get(table.name)?.[0];
  } else {
    [row] = await table.select(session, lookup.by, [address]);
    row ??= Array.from((await table.held.all(session)).values(), ({ values }) =>
      table.toCells(values),
    ).find((held) => matches(held));
  }
  return row && matches(row, lookup.by) ? table.keyOf(row) : undefined;
}

function namedCells(store: Store, lookup: LookupSpec, args: unknown): Cells | undefined {
  try {
    const named = lookup.where(args as never, undefined as never) as NamedCells;
    return store.table(lookup.table).encode(named);
  } catch {
    // A value that the column cannot hold, such as `me` for an integer, names no row.
    return undefined;
  }
}

export interface Drawing {
  readonly store: Store;
  readonly session: Session;
  /** The row was created here, and the server has said nothing of what is around it. */
  readonly isNew: boolean;
  readonly topics: string[];
}

/** A value of a result's type around the row with that key, or `GONE` if the tables lack a part. */
export async function fillOutline(
  drawing: Drawing,
  outline: Outline,
  key: Key,
  enclosing?: readonly [TableAccess, Cells],
): Promise<unknown> {
  if ('value' in outline) return outline.value;
  if ('whenNew' in outline) return drawing.isNew ? outline.whenNew : GONE;
  if ('fields' in outline) return addFields(drawing, {}, outline.fields, key, enclosing);
  const [columns, references] = outline.link ?? (outline.via ? [[outline.via]] : []);
  if (columns === undefined || enclosing === undefined) return fillRow(drawing, outline, key);
  const [table, cells] = enclosing;
  const positions = table.positions(columns);
  if (outline.nullable && positions.some((at) => cells[at] === null)) return null;
  const values = table.keyOf(cells, positions);
  const related = isNullKey(values) ? undefined : await keyAt(drawing, outline, references, values);
  const row =
    related === undefined ? GONE : await fillRow({ ...drawing, isNew: false }, outline, related);
  return row === GONE && outline.optional ? undefined : row;
}

/** The key of the row that has these values in `columns`, which by default are its key's. */
async function keyAt(
  { store, session, topics }: Drawing,
  outline: RowOutline,
  columns: readonly string[] | undefined,
  values: Key,
): Promise<Key> {
  const table = store.table(outline.table);
  if (columns === undefined || table.isKey(columns)) return values;
  topics.push(table.name);
  const [row] = await table.select(session, columns, [values]);
  return row && table.keyOf(row);
}

async function fillRow(drawing: Drawing, outline: RowOutline, key: Key): Promise<unknown> {
  const { store, session, topics, isNew } = drawing;
  const { table: name, selected, unsure = [], extras = {} } = outline;
  const plan = { model: name, table: name, map: Object, ...(selected && { selected }) };
  const skeleton = { value: 0, keys: { [name]: [key] } };
  const { value, rows } = await fillSkeleton(store, session, plan, skeleton, { topics });
  const cells = rows.get(name)?.[0];
  if (value === GONE || cells === undefined) return GONE;
  const row = value as Record<string, unknown>;
  if (!isNew && (outline.isNewOnly || unsure.some((column) => row[column] == null))) return GONE;
  return addFields(drawing, row, extras, key, [store.table(name), cells]);
}

async function addFields(
  drawing: Drawing,
  target: Record<string, unknown>,
  fields: Readonly<Record<string, Outline>>,
  key: Key,
  enclosing: readonly [TableAccess, Cells] | undefined,
): Promise<unknown> {
  for (const [name, field] of Object.entries(fields)) {
    const value = await fillOutline(drawing, field, key, enclosing);
    if (value === GONE) return GONE;
    if (value !== undefined) target[name] = value;
  }
  return target;
}
