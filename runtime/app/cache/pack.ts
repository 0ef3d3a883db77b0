import { ApiError } from '../../transport/api-error.js';
import { messageOf } from '../../values/thrown.js';
import { missing } from '../convert.js';
import { idOf, isNullKey, merged, type Cells, type Key, type NamedCells } from '../rows/cells.js';
import type { Skeleton } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { TableAccess } from '../rows/table.js';
import type { ModelPlan, ObjectPlan, Plan, UnionPlan } from '../spec.js';

/** A row of a response that could not be mapped, or that its table refused. */
export interface UnstoredRow {
  /** Absent for a model that has no table. */
  readonly table: TableAccess | undefined;
  /** The id of its key, unless the key itself could not be read. */
  readonly id: string | undefined;
  readonly error: Error;
}

/** What a response brings for the tables. Pass it on whole; `mergeIncoming` joins several. */
export interface Incoming {
  readonly rows: RowSets;
  readonly unstored?: readonly UnstoredRow[];
  readonly lists?: readonly JoinList[];
  /** The row that the whole response is about, without which it is of no use. */
  readonly sole?: readonly [table: TableAccess, id: string] | undefined;
}

/** A list in an object that has every row of `table` whose columns are as in `where`. */
export interface JoinList {
  readonly table: TableAccess;
  readonly where: Cells;
  readonly owner: readonly [table: TableAccess, id: string];
}

/** A response, taken apart. */
export interface Packed extends Incoming {
  readonly skeleton: Skeleton;
  /** For each table, the key of its outermost row that is in no list, or else at `subjectAt`. */
  readonly subjects: ReadonlyMap<TableAccess, Key>;
}

/** The models around a value, innermost first. */
export interface Enclosing {
  readonly model: string;
  readonly values: NamedCells;
  readonly outer: Enclosing | undefined;
}

/** A mapper's result, with its `parent` columns from the enclosing models or from `given`. */
export function mapModel(
  plan: ModelPlan,
  source: unknown,
  enclosing: Enclosing | undefined,
  given: NamedCells | undefined,
): NamedCells {
  let parents = given;
  for (const [key, [model, property]] of plan.parents ? Object.entries(plan.parents) : []) {
    let parent = enclosing;
    while (parent && parent.model !== model) parent = parent.outer;
    parents = { ...parents, [key]: parent?.values[property] };
  }
  return plan.map(source as never, parents as never) as NamedCells;
}

/** A copy with each planned field changed. */
export function mapFields(
  plan: ObjectPlan,
  value: NamedCells,
  change: (plan: Plan, item: unknown, key: string) => unknown,
): Record<string, unknown> {
  const copy = { ...value };
  for (const key of Object.keys(copy)) {
    const field = Object.hasOwn(plan.fields, key) ? plan.fields[key] : plan.rest;
    if (field !== undefined && field !== true) copy[key] = change(field, copy[key], key);
  }
  return copy;
}

function isMember({ when }: UnionPlan, value: unknown): boolean {
  if (when === 'list' || Array.isArray(value)) return when === 'list' && Array.isArray(value);
  const has = ([key, values]: [string, readonly unknown[]]): boolean => {
    const field = (value as NamedCells)[key];
    return field !== undefined && (values.length === 0 || values.includes(field));
  };
  return typeof value === 'object' && Object.entries(when).every(has);
}

/** The position of a row that could not be mapped. It is read back as a deleted row is. */
const NO_ROW = -1;

function toDecodeError(cause: unknown): ApiError {
  if (cause instanceof ApiError) return cause;
  return new ApiError('decode', `A value could not be mapped: ${messageOf(cause)}`, { cause });
}

/** A row that cannot be mapped is left out and listed, unless the response is about it alone. */
export function pack(
  root: Plan | undefined,
  whole: unknown,
  tables: ReadonlyMap<string, TableAccess>,
  given?: NamedCells,
  subjectAt?: readonly string[],
): Packed {
  const rows: RowSets = new Map();
  const keys = new Map<TableAccess, Key[]>();
  const subjects = new Map<TableAccess, Key>();
  const subject = subjectAt?.reduce((inner, key) => (inner as NamedCells | null)?.[key], whole);
  const subjectDepths = new Map<TableAccess, number>();
  const unstored: UnstoredRow[] = [];
  const lists: JoinList[] = [];
  /** The models that no other encloses and no list holds, and how many outermost ones lists hold. */
  const singles: { readonly row?: Incoming['sole']; readonly error?: Error }[] = [];
  let listed = 0;

  function packModel(
    plan: ModelPlan,
    source: NamedCells,
    outer: Enclosing | undefined,
    depth: number,
  ): unknown {
    const table = plan.table === undefined ? undefined : tables.get(plan.table);
    const isSingle = !outer && depth < Infinity;
    if (!outer && !isSingle) listed++;
    let values: NamedCells = {};
    let own: unknown;
    try {
      values = mapModel(plan, source, outer, given);
      const rank = subjectAt && source !== subject ? Infinity : depth;
      own = table ? addRow(table, values, rank) : walk(plan.source, source, outer, Infinity);
    } catch (cause) {
      const error = toDecodeError(cause);
      if (subjectAt && source === subject) throw error;
      unstored.push({ table, id: undefined, error });
      if (isSingle) singles.push({ error });
      // The rows inside it are stored if they can be without it.
      if (typeof source === 'object')
        packFields(plan, source, { model: plan.model, values, outer }, Infinity);
      return NO_ROW;
    }
    // A related object may be null now, and be set later by its foreign key alone.
    if (plan.related) {
      for (const [name] of Object.values(plan.related)) {
        const other = tables.get(name);
        if (other && !keys.has(other)) keys.set(other, []);
      }
    }
    const needsName = isSingle || plan.joinRows;
    const row = table && needsName ? ([table, idOf(keys.get(table)?.at(-1))] as const) : undefined;
    if (isSingle) singles.push({ row });
    if (table && !plan.extras && !plan.nested) return own;
    const failures = unstored.length;
    const fields = packFields(plan, source, { model: plan.model, values, outer }, depth);
    // An item that could not be mapped may be any of the stored ones.
    if (row && unstored.length === failures) noteLists(plan, source, values, row);
    return [own, fields];
  }

  function noteLists(
    { joinRows = [] }: ModelPlan,
    source: NamedCells,
    values: NamedCells,
    owner: JoinList['owner'],
  ): void {
    for (const [field, name, columns] of joinRows) {
      const table = tables.get(name);
      const where = Object.entries(columns).map(([key, own]) => [key, values[own]] as const);
      if (table && Array.isArray(source[field]) && where.every(([, value]) => value != null))
        lists.push({ table, where: table.encode(Object.fromEntries(where)), owner });
    }
  }

  function packFields(
    plan: ModelPlan,
    source: NamedCells,
    enclosing: Enclosing,
    depth: number,
  ): NamedCells {
    const fields = [...Object.entries(plan.extras ?? {}), ...(plan.nested ?? [])]
      .filter(([key]) => source[key] !== undefined)
      .map(([key, field]) => [
        key,
        field === true ? source[key] : walk(field, source[key], enclosing, depth + 1),
      ]);
    return Object.fromEntries(fields) as NamedCells;
  }

  function addRow(table: TableAccess, values: NamedCells, depth: number): number {
    const cells = table.encode(values);
    const key = table.keyOf(cells);
    if (isNullKey(key)) missing(table.spec.key.join());
    const id = idOf(key);
    const known = rowsOf(rows, table);
    known.set(id, merged(known.get(id), cells));
    if (depth < (subjectDepths.get(table) ?? Infinity)) {
      subjectDepths.set(table, depth);
      subjects.set(table, key);
    }
    let list = keys.get(table);
    if (list === undefined) keys.set(table, (list = []));
    return list.push(key) - 1;
  }

  function walk(
    plan: Plan | undefined,
    value: unknown,
    outer: Enclosing | undefined,
    depth: number,
  ): unknown {
    if (plan === undefined || value == null) return value;
    if (typeof plan === 'function') return walk(plan(), value, outer, depth);
    if ('model' in plan) return packModel(plan, value as NamedCells, outer, depth);
    if ('list' in plan)
      return (value as unknown[]).map((item) => walk(plan.list, item, outer, Infinity));
    if ('fields' in plan)
      return mapFields(plan, value as NamedCells, (field, item) =>
        walk(field, item, outer, depth + 1),
      );
    if ('adapter' in plan) return plan.adapter.encode(value as never);
    if (!('oneOf' in plan))
      return walk('nullable' in plan ? plan.nullable : plan.optional, value, outer, depth);
    const index = plan.oneOf.findIndex((member) => isMember(member, value));
    return [index, walk(plan.oneOf[index]?.then, value, outer, depth)];
  }

  try {
    const value = walk(root, whole, undefined, 0);
    const byName = Object.fromEntries(Array.from(keys, ([table, list]) => [table.name, list]));
    const sole = listed === 0 && singles.length === 1 ? singles[0] : undefined;
    if (sole?.error) throw sole.error;
    return { skeleton: { value, keys: byName }, rows, subjects, unstored, lists, sole: sole?.row };
  } catch (cause) {
    throw toDecodeError(cause);
  }
}
