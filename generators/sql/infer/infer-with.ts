import { renamed } from './infer-from.js';
import { inferQuery } from './infer-query.js';
import { CannotFollow, type CommonTable, type QueryNode, type With } from './query-tree.js';
import type { Rows, Scope } from './scope.js';
import { oneOf } from './value.js';

export function inferWith({ recursive, tables, query }: With, outer: Scope): Rows {
  const commonTables = new Map(outer.commonTables);
  const inferred = tables.map((table) => {
    const visible = recursive ? commonTables : new Map(commonTables);
    const rows = lazily(table, { ...outer, commonTables: visible });
    commonTables.set(outer.pass.dialect.fold(table.name), rows);
    return rows;
  });
  // An unused table may still hold parameters.
  for (const rows of inferred) rows();
  return inferQuery(query, { ...outer, commonTables });
}

/** Infers the table when first asked. One that reads itself is inferred to a fixed point. */
function lazily(table: CommonTable, scope: Scope): () => Rows {
  let state: 'new' | 'running' | 'done' = 'new';
  let assumed: Rows | undefined;
  let seeding = false;
  const infer = (query: QueryNode): Rows => {
    const rows = inferQuery(query, scope);
    return { ...rows, columns: renamed(rows.columns, table.columns, table.origins) };
  };
  const seed = (): Rows => {
    if (seeding) throw new CannotFollow(`the recursion of \`${table.name}\``);
    seeding = true;
    return widened(infer(firstTerm(table.query)));
  };
  const solve = (): Rows => {
    for (;;) {
      const rows = infer(table.query);
      if (assumed === undefined) return rows;
      const next = widened(assumed, rows);
      if (summary(next) === summary(assumed)) return { ...next, hasRows: rows.hasRows };
      assumed = next;
    }
  };
  return () => {
    if (state === 'new') {
      state = 'running';
      assumed = solve();
      state = 'done';
    }
    return (assumed ??= seed());
  };
}

/** The part of a recursive query that starts it. */
function firstTerm(query: QueryNode): QueryNode {
  if (query.kind === 'with') return { ...query, query: firstTerm(query.query) };
  if (query.kind === 'limit') return firstTerm(query.query);
  return 'left' in query ? firstTerm(query.left) : query;
}

/** The union of several row types. Types only ever widen, so the search for a fixed point ends. */
function widened(first: Rows, ...rest: readonly Rows[]): Rows {
  const columns = first.columns.map(({ name, unnamed, origin }, index) => {
    const values = [first, ...rest].flatMap((rows) => rows.columns[index]?.value ?? []);
    return { name, unnamed, origin, value: oneOf(values) };
  });
  return { columns, hasRows: false, facts: [] };
}

function summary({ columns }: Rows): string {
  return JSON.stringify(columns.map(({ value }) => [value.type, value.nullable, value.constants]));
}
