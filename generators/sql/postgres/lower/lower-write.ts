import type { InsertStmt, MergeStmt, Node, ResTarget } from 'libpg-query';
import {
  CannotFollow,
  type Assignment,
  type Expr,
  type QueryNode,
  type TableReference,
} from '../../infer/query-tree.js';
import { lowerAll, lowerExpression, opaque } from './lower-expression.js';
import {
  lowerFrom,
  lowerFromList,
  lowerItems,
  lowerTable,
  withTables,
  type QueryLowering,
} from './lower-query.js';
import { bodiesOf, bodyOf } from '../nodes.js';

export function lowerWrite(node: Node | undefined, context: QueryLowering): QueryNode {
  const insert = bodyOf(node, 'InsertStmt');
  if (insert) return withTables(insert.withClause, lowerInsert(insert, context), context);
  const merge = bodyOf(node, 'MergeStmt');
  if (merge) return withTables(merge.withClause, lowerMerge(merge, context), context);
  const update = bodyOf(node, 'UpdateStmt');
  const removal = bodyOf(node, 'DeleteStmt');
  const change = update ?? removal;
  if (change === undefined) throw new CannotFollow('this kind of statement');
  const parts = {
    table: lowerTable(change.relation),
    from: lowerFromList(update?.fromClause ?? removal?.usingClause, context),
    where: change.whereClause && lowerExpression(change.whereClause, context),
    returning: lowerItems(change.returningClause?.exprs, context),
  };
  const query: QueryNode = update
    ? { kind: 'update', set: lowerAssignments(update.targetList, context), ...parts }
    : { kind: 'delete', ...parts };
  return withTables(change.withClause, query, context);
}

function lowerInsert(insert: InsertStmt, context: QueryLowering): QueryNode {
  const { onConflictClause: conflict, selectStmt } = insert;
  const table = lowerTable(insert.relation);
  const where = conflict?.whereClause && lowerExpression(conflict.whereClause, context);
  return {
    kind: 'insert',
    table,
    columns: insertedColumns(insert.cols, table, context),
    source: selectStmt && context.query(selectStmt),
    upserts: conflict ? [{ set: lowerAssignments(conflict.targetList, context), where }] : [],
    returning: lowerItems(insert.returningClause?.exprs, context),
  };
}

/** Without a list, values go by position, and generated columns have one too. */
function insertedColumns(
  list: readonly Node[] | undefined,
  table: TableReference,
  context: QueryLowering,
): string[] | undefined {
  return list ? bodiesOf(list, 'ResTarget').map(wholeColumn) : context.columnsOf(table);
}

/** What goes into an item or a field says nothing of its column, so it is given no column. */
function wholeColumn({ name = '', indirection }: ResTarget): string {
  return indirection ? '' : name;
}

function lowerAssignments(list: readonly Node[] | undefined, context: QueryLowering): Assignment[] {
  const targets = bodiesOf(list, 'ResTarget');
  return targets.flatMap((target, index) => {
    const several = bodyOf(target.val, 'MultiAssignRef');
    if (several && several.colno !== 1) return [];
    const columns = targets.slice(index, index + (several?.ncolumns ?? 1)).map(wholeColumn);
    return { columns, value: lowerExpression(several?.source ?? target.val, context) };
  });
}

/**
 * The pass has no MERGE. Each of its actions becomes a write of its own, which types the
 * parameters; a row that it returns has the target's columns, and perhaps the source's.
 */
function lowerMerge(merge: MergeStmt, context: QueryLowering): QueryNode {
  const table = lowerTable(merge.relation);
  const from = lowerFrom(merge.sourceRelation, context);
  const on = lowerExpression(merge.joinCondition, context);
  const actions = bodiesOf(merge.mergeWhenClauses, 'MergeWhenClause').map((action): QueryNode => {
    const where: Expr = { kind: 'and', operands: [on, lowerExpression(action.condition, context)] };
    if (action.commandType !== 'CMD_INSERT') {
      const set = lowerAssignments(action.targetList, context);
      return { kind: 'update', table, set, from, where, returning: [] };
    }
    const items = lowerAll(action.values, context).map(
      (value) => ({ kind: 'value', value, implicitName: '' }) as const,
    );
    const columns = insertedColumns(action.targetList, table, context);
    const source: QueryNode = { kind: 'select', items, from, where };
    return { kind: 'insert', table, columns, source, upserts: [], returning: [] };
  });
  return {
    kind: 'with',
    recursive: false,
    tables: actions.map((query) => ({ name: '', query })),
    query: {
      kind: 'select',
      items: lowerItems(merge.returningClause?.exprs, context),
      from: { kind: 'join', type: 'right', left: from, right: table, on: opaque() },
    },
  };
}
