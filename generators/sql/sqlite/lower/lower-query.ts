import type * as cst from 'sql-parser-cst';
import {
  CannotFollow,
  type Assignment,
  type From,
  type Item,
  type QueryNode,
  type TableReference,
} from '../../infer/query-tree.js';
import {
  lastName,
  lowerExpression,
  lowerList,
  lowerWindow,
  wordsOf,
  type Lowering,
} from './lower-expression.js';

type Clause<Type> = Extract<cst.Node, { type: Type }>;

function find<Type extends cst.Node['type']>(
  clauses: readonly cst.Node[],
  type: Type,
): Clause<Type> | undefined {
  return clauses.find((clause): clause is Clause<Type> => clause.type === type);
}

export function isQuery(node: cst.Node): node is cst.SelectStmt | cst.CompoundSelectStmt {
  return node.type === 'select_stmt' || node.type === 'compound_select_stmt';
}

/**
 * Lowers a statement. The parser attaches a compound query's WITH to its first SELECT, and its
 * LIMIT to its last.
 */
export function lowerStatement(node: cst.Node, lowering: Lowering): QueryNode {
  let query = lowerBody(node, lowering);
  const limit = find(edgeClauses(node, 'right'), 'limit_clause');
  if (limit !== undefined) {
    const [count, offset] = [limit.count, limit.offset].map(
      (n) => n && lowerExpression(n, lowering),
    );
    query = { kind: 'limit', query, limit: count, offset };
  }
  const tables = find(edgeClauses(node, 'left'), 'with_clause')?.tables.items.map((table) => ({
    name: table.table.name,
    columns: namesOf(table.columns),
    query: lowerStatement(table.expr.expr, lowering),
  }));
  return tables === undefined ? query : { kind: 'with', recursive: true, tables, query };
}

function edgeClauses(node: cst.Node, side: 'left' | 'right'): readonly cst.Node[] {
  if (node.type === 'compound_select_stmt') return edgeClauses(node[side], side);
  return 'clauses' in node ? node.clauses : [];
}

function namesOf(
  list: cst.ParenExpr<cst.ListExpr<cst.Identifier>> | undefined,
): string[] | undefined {
  return list?.expr.items.map(({ name }) => name);
}

function lowerBody(node: cst.Node, lowering: Lowering, inCompound = false): QueryNode {
  if (node.type === 'compound_select_stmt') {
    const operator = wordsOf(node.operator);
    return {
      kind: operator === 'EXCEPT' ? 'except' : operator === 'INTERSECT' ? 'intersect' : 'union',
      left: lowerBody(node.left, lowering, true),
      right: lowerBody(node.right, lowering, true),
    };
  }
  if (node.type === 'values_clause') {
    const rows = node.values.items.map((row) =>
      lowerList(row.type === 'paren_expr' ? row.expr : row.row.expr, lowering),
    );
    return { kind: 'values', rows };
  }
  const clauses = edgeClauses(node, 'left');
  const values = find(clauses, 'values_clause');
  const [fromClause, whereClause] = [find(clauses, 'from_clause'), find(clauses, 'where_clause')];
  const from = fromClause && lowerFrom(fromClause.expr, lowering);
  const where = whereClause && lowerExpression(whereClause.expr, lowering);
  const returning = lowerItems(find(clauses, 'returning_clause')?.columns, lowering);
  switch (node.type) {
    case 'select_stmt': {
      if (values !== undefined) return lowerBody(values, lowering);
      const [groupBy, having] = [find(clauses, 'group_by_clause'), find(clauses, 'having_clause')];
      const items = lowerItems(find(clauses, 'select_clause')?.columns, lowering);
      if (from && movesColumns(from) && items.some(({ kind }) => kind === 'star')) {
        throw new CannotFollow('`*` over a USING or NATURAL join in parentheses');
      }
      return {
        kind: 'select',
        items,
        from,
        where,
        groupBy: groupBy && lowerList(groupBy.columns, lowering),
        having: having && lowerExpression(having.expr, lowering),
        windows: find(clauses, 'window_clause')?.namedWindows.items.map(({ name, window }) => ({
          name: name.name,
          window: lowerWindow(window.expr, lowering),
        })),
        // A compound's ORDER BY only names result columns.
        orderBy: inCompound
          ? []
          : lowerList(find(clauses, 'order_by_clause')?.specifications, lowering),
      };
    }
    case 'insert_stmt': {
      const head = find(clauses, 'insert_clause');
      const source = values ?? clauses.find(isQuery);
      const upserts = clauses
        .filter((clause) => clause.type === 'upsert_clause')
        .map(({ action }) =>
          action.type === 'upsert_action_nothing'
            ? { set: [] }
            : {
                set: lowerSet(action.set, lowering),
                where: action.where && lowerExpression(action.where.expr, lowering),
              },
        );
      const table = lowerTarget(head?.table, lowering);
      const columns = namesOf(head?.columns);
      return {
        kind: 'insert',
        table,
        columns,
        source: source && lowerStatement(source, lowering),
        upserts,
        returning,
      };
    }
    case 'update_stmt': {
      const table = lowerTarget(find(clauses, 'update_clause')?.tables.items[0], lowering);
      return {
        kind: 'update',
        table,
        set: lowerSet(find(clauses, 'set_clause'), lowering),
        from,
        where,
        returning,
      };
    }
    case 'delete_stmt': {
      const table = lowerTarget(find(clauses, 'delete_clause')?.tables.items[0], lowering);
      return { kind: 'delete', table, where, returning };
    }
    default:
      throw new CannotFollow('this kind of statement');
  }
}

/** SQLite orders the USING columns of a parenthesized join differently, by undocumented rules. */
function movesColumns(from: From, isNested = false): boolean {
  if (from.kind === 'aliased') return movesColumns(from.from, true);
  if (from.kind !== 'join') return false;
  const isMoved = isNested && from.using !== undefined;
  return isMoved || movesColumns(from.left, isNested) || movesColumns(from.right, true);
}

function lowerSet(clause: cst.SetClause | undefined, lowering: Lowering): Assignment[] {
  return (clause?.assignments.items ?? []).map(({ column, expr }) => ({
    columns: column.type === 'paren_expr' ? (namesOf(column) ?? []) : [lastName(column)],
    value: lowerExpression(expr, lowering),
  }));
}

function lowerItems(list: cst.ListExpr | undefined, lowering: Lowering): Item[] {
  return (list?.items ?? []).map((node): Item => {
    const span = lowering.spanOf(node);
    if (node.type === 'all_columns') return { kind: 'star', span };
    if (node.type === 'member_expr' && node.property.type === 'all_columns') {
      return { kind: 'star', table: lastName(node.object), span };
    }
    const [expr, alias] = node.type === 'alias' ? [node.expr, node.alias.name] : [node];
    const implicitName = lowering.sql.slice(span.start, span.end);
    return {
      kind: 'value',
      value: lowerExpression(expr, lowering),
      alias,
      start: span.start,
      implicitName,
      suggestedKey: suggestKey(expr),
    };
  });
}

function suggestKey(node: cst.Node): string | undefined {
  if (node.type === 'func_call') return lastName(node.name).toLowerCase();
  if (node.type === 'paren_expr') return suggestKey(node.expr);
  if (node.type === 'cast_expr')
    return lastName(node.args.expr.expr) || suggestKey(node.args.expr.expr);
  return node.type === 'prefix_op_expr' && wordsOf(node.operator) === 'EXISTS'
    ? 'exists'
    : undefined;
}

function lowerTarget(node: cst.Node | undefined, lowering: Lowering): TableReference {
  const target = node && lowerFrom(node, lowering);
  if (target?.kind !== 'table') throw new CannotFollow('the table that it changes');
  return target;
}

export function lowerFrom(node: cst.Node, lowering: Lowering): From {
  if (isQuery(node)) return { kind: 'derived', query: lowerStatement(node, lowering) };
  switch (node.type) {
    case 'identifier':
      return { kind: 'table', name: node.name };
    case 'member_expr':
      return { kind: 'table', name: lastName(node), schema: lastName(node.object) };
    case 'func_call':
      return {
        kind: 'table',
        name: lastName(node.name),
        args: lowerList(node.args?.expr.args, lowering),
      };
    case 'paren_expr':
      return lowerFrom(node.expr, lowering);
    case 'indexed_table':
    case 'not_indexed_table':
      return lowerFrom(node.table, lowering);
    case 'alias': {
      const from = lowerFrom(node.expr, lowering);
      const alias = node.alias.name;
      return from.kind === 'join' ? { kind: 'aliased', from, alias } : { ...from, alias };
    }
    case 'join_expr': {
      const words = wordsOf(node.operator);
      const [left, right] = [/LEFT|FULL/.test(words), /RIGHT|FULL/.test(words)];
      const { specification: by } = node;
      const using = by?.type === 'join_using_specification' ? namesOf(by.expr) : undefined;
      return {
        kind: 'join',
        type: left && right ? 'full' : left ? 'left' : right ? 'right' : 'inner',
        left: lowerFrom(node.left, lowering),
        right: lowerFrom(node.right, lowering),
        on: by?.type === 'join_on_specification' ? lowerExpression(by.expr, lowering) : undefined,
        using: words.includes('NATURAL') ? 'natural' : using,
        start: lowering.spanOf(node.right).start,
      };
    }
    default:
      throw new CannotFollow('this kind of table');
  }
}
