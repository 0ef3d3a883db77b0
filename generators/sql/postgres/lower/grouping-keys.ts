import type { Node, SelectStmt } from 'libpg-query';
import { columnName } from './column-name.js';
import { bodiesOf, bodyOf, nameOf, withoutCasts } from '../nodes.js';

/**
 * Whether an expression is a key of a SELECT's grouping sets. Inference makes the key columns
 * nullable, but PostgreSQL can also replace a whole key expression with NULL, even a `coalesce`.
 */
export function isGroupingKey({ groupClause, targetList }: SelectStmt, node: Node): boolean {
  if ('ColumnRef' in node || 'TypeCast' in node) return false;
  const targets = bodiesOf(targetList, 'ResTarget');
  // A key may name a result column, by its position or its name.
  const meanings = (key: Node): (Node | undefined)[] => [
    key,
    targets[(bodyOf(key, 'A_Const')?.ival?.ival ?? 0) - 1]?.val,
    ...targets
      .filter(
        ({ name, val }) => (name ?? columnName(val)) === nameOf(bodyOf(key, 'ColumnRef')?.fields),
      )
      .map(({ val }) => val),
  ];
  const wanted = outline(node);
  return keysOf(groupClause)
    .flatMap(meanings)
    .some((key) => key && outline(key) === wanted);
}

function keysOf(nodes: readonly Node[] = []): Node[] {
  return nodes.flatMap((node) => {
    if ('GroupingSet' in node) return keysOf(node.GroupingSet.content);
    return 'RowExpr' in node ? keysOf(node.RowExpr.args) : node;
  });
}

/**
 * A key that is equal for expressions that PostgreSQL may treat as the same. Casts and qualifiers
 * are ignored.
 */
function outline(node: Node): string {
  return JSON.stringify(node, (key, value: unknown) => {
    if (/location$|list_(start|end)$|^funcformat$/.test(key)) return undefined;
    if (key === 'fields' || key === 'funcname') return nameOf(value as Node[]);
    return typeof value === 'object' ? withoutCasts(value as Node) : value;
  });
}
