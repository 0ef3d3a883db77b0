import type { ColumnShape, TableShape } from './dialect.js';
import { isNeverNull } from './facts.js';
import { filtered, inferExpression } from './infer-expression.js';
import { beside, findTable, inferFrom } from './infer-from.js';
import { inferItems } from './infer-items.js';
import { inferQuery } from './infer-query.js';
import { like } from './parameter-uses.js';
import {
  CannotFollow,
  type Assignment,
  type Delete,
  type Insert,
  type TableReference,
  type Update,
} from './query-tree.js';
import {
  assuming,
  NO_SOURCES,
  slotsFor,
  sourcesOf,
  type Rows,
  type Scope,
  type Sources,
} from './scope.js';
import { partsOf, unknownValue, type InferredValue } from './value.js';

/** For each column that a statement sets, whether the new value is never NULL. */
type Written = Map<ColumnShape, boolean>;

export function inferInsert(insert: Insert, scope: Scope): Rows {
  const table = findTable(insert.table, scope);
  const inserted: Written = new Map();
  const names =
    insert.columns ??
    table.columns.filter(({ hidden, generated }) => !hidden && !generated).map(({ name }) => name);
  try {
    for (const row of sourceRows(insert, scope)) store(row, names, table, inserted, scope);
  } catch (error) {
    // Whatever the source gives, the rows that are returned keep the table's own constraints.
    if (!(error instanceof CannotFollow) || insert.returning.length === 0) throw error;
    store(
      names.map(() => unknownValue(error.message)),
      names,
      table,
      inserted,
      scope,
    );
  }
  const isFilled = (column: ColumnShape): boolean =>
    inserted.get(column) ?? column.filledByDefault ?? false;

  const own = target(insert.table, table.columns, scope);
  const excluded = target({ kind: 'table', name: 'excluded' }, rowWhere(table, isFilled), scope);
  const sources = { ...beside(own, excluded), visible: own.visible };
  const updates = insert.upserts
    .filter(({ set }) => set.length > 0)
    .map(({ set, where }) => assign(set, table, filtered({ ...scope, sources }, where)));

  const row = rowWhere(
    table,
    (column) => isFilled(column) && updates.every((set) => set.get(column)),
  );
  return returning(insert, { ...scope, sources: target(insert.table, row, scope) });
}

export function inferChange(change: Update | Delete, scope: Scope): Rows {
  const table = findTable(change.table, scope);
  const before = target(change.table, table.columns, scope);
  const others = change.from === undefined ? NO_SOURCES : inferFrom(change.from, scope);
  const joined = assuming({ ...scope, sources: beside(before, others) }, others.facts);
  const rows = filtered(joined, change.where);
  const set = assign(change.kind === 'update' ? change.set : [], table, rows);

  const row = rowWhere(table, (column, index) => {
    const slot = before.visible[index];
    if (column.generated && change.kind === 'update') return false;
    return set.get(column) ?? (slot !== undefined && isNeverNull(slot, rows.facts));
  });
  const after = target(change.table, row, scope);
  const sources = scope.pass.dialect.returningSeesFrom ? beside(after, others) : after;
  return returning(change, { ...rows, sources });
}

/** The rows to insert. Each row of VALUES is matched to the columns separately from the others. */
function sourceRows({ source }: Insert, scope: Scope): (readonly InferredValue[])[] {
  if (source === undefined) return [];
  if (source.kind === 'values') {
    return source.rows.map((row) => row.map((expr) => inferExpression(expr, scope)));
  }
  return [inferQuery(source, scope).columns.map(({ value }) => value)];
}

function assign(set: readonly Assignment[], table: TableShape, scope: Scope): Written {
  const written: Written = new Map();
  for (const { columns, value } of set) {
    store(partsOf(inferExpression(value, scope)), columns, table, written, scope);
  }
  return written;
}

function store(
  values: readonly InferredValue[],
  names: readonly string[],
  table: TableShape,
  written: Written,
  { pass: { dialect, uses } }: Scope,
): void {
  values.forEach((value, index) => {
    const wanted = dialect.fold(names[index] ?? '');
    const column = table.columns.find(({ name }) => dialect.fold(name) === wanted);
    if (column === undefined) return;
    const nulls = column.value.nullable ? 'allowed' : 'refused';
    uses.add(value, {
      ...like(column.value, 'stored'),
      constants: undefined,
      name: column.name,
      nulls,
    });
    written.set(column, !value.nullable && (written.get(column) ?? true));
  });
}

/** The table's columns in a written row, narrowed by what is known about that row. */
function rowWhere(
  table: TableShape,
  isFilled: (column: ColumnShape, index: number) => boolean,
): ColumnShape[] {
  return table.columns.map((column, index) => {
    const filled = !table.mayRewriteRows && !table.indirect && isFilled(column, index);
    const nullable = table.indirect === true || (column.value.nullable && !filled);
    return { ...column, implies: undefined, value: { ...column.value, nullable } };
  });
}

function target(table: TableReference, columns: readonly ColumnShape[], { pass }: Scope): Sources {
  const slots = slotsFor(columns, pass, table.name);
  return sourcesOf({ name: table.alias ?? table.name, otherName: table.name, slots, stored: true });
}

function returning({ returning: items }: Insert | Update | Delete, scope: Scope): Rows {
  return { columns: inferItems(items, scope), hasRows: false, facts: [] };
}
