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
    source: selectStmt && lowerSource(selectStmt, context),
    upserts: conflict ? [{ set: lowerAssignments(conflict.targetList, context), where }] : [],
    returning: lowerItems(insert.returningClause?.exprs, context),
  };
}

/**
 * The columns that an INSERT fills. Without a column list, values go by position, and generated
 * columns count too.
 */
function insertedColumns(
  list: readonly Node[] | undefined,
  table: TableReference,
  context: QueryLowering,
): string[] | undefined {
  return list ? bodiesOf(list, 'ResTarget').map(wholeColumn) : context.columnsOf(table);
}

/**
 * The assigned column, unless only an array item or a field is assigned, since that value does not
 * have the column's type.
 */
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
 * The query tree has no MERGE node. Each action is lowered to a separate write, which types its
 * parameters. A returned row has the target's columns, and possibly the source's.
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

/** A source that cannot be followed is read as an unknown table, which leaves RETURNING its types. */
function lowerSource(select: Node, context: QueryLowering): QueryNode {
  try {
    return context.query(select);
  } catch (error) {
    if (!(error instanceof CannotFollow)) throw error;
    return { kind: 'select', items: [], from: { kind: 'table', name: '' } };
  }
}
