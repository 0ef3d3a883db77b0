import { inferExpression } from './infer-expression.js';
import { inferSelect } from './infer-select.js';
import { inferWith } from './infer-with.js';
import { inferChange, inferInsert } from './infer-write.js';
import type { Compound, Limited, QueryNode, ValuesList } from './query-tree.js';
import { innerScope, type Rows, type Scope } from './scope.js';
import { NULL } from './value.js';
import { INTEGER } from './value-types.js';

/**
 * Infers a query nested in `outer`. `unread` means that its values are never read, as in EXISTS.
 */
export function inferQuery(query: QueryNode, outer: Scope, unread = false): Rows {
  switch (query.kind) {
    case 'select':
      return inferSelect(query, outer, unread);
    case 'union':
    case 'intersect':
    case 'except':
      return inferCompound(query, outer);
    case 'values':
      return inferValues(query, innerScope(outer));
    case 'with':
      return inferWith(query, outer);
    case 'limit':
      return inferLimited(query, outer, unread);
    case 'insert':
      return inferInsert(query, innerScope(outer));
    case 'update':
    case 'delete':
      return inferChange(query, innerScope(outer));
  }
}

function inferCompound({ kind, ...sides }: Compound, scope: Scope): Rows {
  const { uses } = scope.pass;
  const left = inferQuery(sides.left, scope);
  const right = inferQuery(sides.right, scope);
  const columns = left.columns.map(
    ({ name, unnamed, aliased = false, star, origin, value: own }, index) => {
      const other = right.columns[index]?.value ?? NULL;
      if (kind !== 'union') uses.compare(own, other);
      const value =
        kind === 'union'
          ? uses.choose([own, other])
          : { ...own, nullable: own.nullable && (kind === 'except' || other.nullable) };
      const starred = star && {
        star: { start: star.start, optional: false, present: () => value },
      };
      return { name, unnamed, aliased, origin, value, ...starred };
    },
  );
  return { columns, hasRows: kind === 'union' && (left.hasRows || right.hasRows), facts: [] };
}

function inferValues({ rows }: ValuesList, scope: Scope): Rows {
  const values = rows.map((row) => row.map((expr) => inferExpression(expr, scope)));
  const columns = (values[0] ?? []).map((first, index) => ({
    name: `column${index + 1}`,
    value:
      rows.length === 1 ? first : scope.pass.uses.choose(values.map((row) => row[index] ?? NULL)),
  }));
  return { columns, hasRows: true, facts: [] };
}

function inferLimited({ query, limit, offset }: Limited, scope: Scope, unread: boolean): Rows {
  const rows = inferQuery(query, scope, unread);
  const [counts, skips] = Object.entries({ limit, offset }).map(([name, expr]) => {
    if (expr === undefined) return [name === 'limit' ? 1 : 0];
    const value = inferExpression(expr, innerScope(scope));
    scope.pass.uses.add(value, { role: 'stored', type: INTEGER, name, nulls: 'refused' });
    return value.constants ?? [undefined];
  });
  const keepsOne =
    counts?.every((count) => typeof count === 'number' && count >= 1) &&
    skips?.every((n) => n === 0);
  return keepsOne ? rows : { ...rows, hasRows: false };
}
