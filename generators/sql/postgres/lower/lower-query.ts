import type {
  Alias,
  JoinExpr,
  Node,
  RangeFunction,
  RangeVar,
  SelectStmt,
  WithClause,
} from 'libpg-query';
import {
  CannotFollow,
  type Expr,
  type From,
  type Item,
  type QueryNode,
  type Select,
  type TableReference,
} from '../../infer/query-tree.js';
import type { Span } from '../../text/source-statement.js';
import { isGroupingKey } from './grouping-keys.js';
import { columnName } from './column-name.js';
import {
  lowerAll,
  lowerExpression,
  lowerWindow,
  opaque,
  type Lowering,
} from './lower-expression.js';
import { lowerWrite } from './lower-write.js';
import { bodiesOf, bodyOf, findAll, itemsOf, nameOf, namesOf } from '../nodes.js';

/** What lowering needs to know of the schema. */
export interface SchemaFacts extends Pick<Lowering, 'hasParts'> {
  returnsSet(name: string): boolean;
  columnsOf(table: TableReference): string[] | undefined;
}

export interface QueryLowering extends Lowering, SchemaFacts {
  /** The span of the `*` that the parser reports at this byte offset. */
  starAt(location: number): Span;
}

/** A function in FROM. */
export interface FunctionReference extends TableReference {
  readonly ordinality?: boolean | undefined;
  /** The columns that the statement itself declares for it. */
  readonly declared?: readonly string[] | undefined;
}

const JOINS = { JOIN_LEFT: 'left', JOIN_RIGHT: 'right', JOIN_FULL: 'full' } as const;
const COMPOUNDS = {
  SETOP_UNION: 'union',
  SETOP_INTERSECT: 'intersect',
  SETOP_EXCEPT: 'except',
} as const;

/** Turns libpg-query's tree into the one that the inference pass reads. May throw `CannotFollow`. */
export function lowerStatement(
  statement: Node | undefined,
  schema: SchemaFacts,
  own: Partial<Pick<QueryLowering, 'parameter' | 'starAt' | 'describer'>> = {},
): QueryNode {
  const context: QueryLowering = {
    hasParts: (type) => schema.hasParts(type),
    returnsSet: (name) => schema.returnsSet(name),
    columnsOf: (table) => schema.columnsOf(table),
    mayBeNulled: () => false,
    parameter: () => opaque(),
    starAt: () => ({ start: -1, end: -1 }),
    ...own,
    query(node) {
      const select = bodyOf(node, 'SelectStmt');
      return select ? lowerSelect(select, context) : lowerWrite(node, context);
    },
  };
  rejectSameNamedTables(statement);
  return context.query(statement);
}

/**
 * Gives up on tables of one name in two schemas. Inference ignores the schema, so it would confuse
 * `a.item.id` with `b.item.id`.
 */
function rejectSameNamedTables(statement: Node | undefined): void {
  const schemas = new Map<string, string>();
  for (const { fields = [] } of findAll(statement, 'ColumnRef')) {
    const [schema = '', table = ''] = namesOf(fields.slice(-3, -1));
    if (fields.length < 3) continue;
    const namesakes = findAll(statement, 'RangeVar').filter(
      (one) => one.relname === table && !one.alias,
    );
    if (
      (schemas.get(table) ?? schema) !== schema ||
      namesakes.some((one) => (one.schemaname ?? 'public') !== schema)
    ) {
      throw new CannotFollow(`two tables called \`${table}\``);
    }
    schemas.set(table, schema);
  }
}

export function withTables(
  clause: WithClause | undefined,
  query: QueryNode,
  context: Lowering,
): QueryNode {
  if (clause === undefined) return query;
  const tables = bodiesOf(clause.ctes, 'CommonTableExpr').map((table) => {
    if (table.search_clause || table.cycle_clause) throw new CannotFollow('SEARCH or CYCLE');
    const columns = namesOf(table.aliascolnames);
    return { name: table.ctename ?? '', columns, query: context.query(table.ctequery) };
  });
  return { kind: 'with', recursive: clause.recursive ?? false, tables, query };
}

function lowerSelect(select: SelectStmt, context: QueryLowering): QueryNode {
  const { op = 'SETOP_NONE', larg = {}, rarg = {}, valuesLists, limitCount, limitOffset } = select;
  let query: QueryNode;
  if (op !== 'SETOP_NONE') {
    query = {
      kind: COMPOUNDS[op],
      left: lowerSelect(larg, context),
      right: lowerSelect(rarg, context),
    };
  } else if (valuesLists) {
    query = { kind: 'values', rows: valuesLists.map((row) => lowerAll(itemsOf(row), context)) };
  } else query = lowerWithSets(select, context);
  if (limitCount || limitOffset) {
    const limit = limitCount && lowerExpression(limitCount, context);
    query = {
      kind: 'limit',
      query,
      limit,
      offset: limitOffset && lowerExpression(limitOffset, context),
    };
  }
  return withTables(select.withClause, query, context);
}

/**
 * A set-returning function in the select list may produce no rows, and is padded with NULL beside a
 * longer one.
 */
function lowerWithSets(select: SelectStmt, context: QueryLowering): QueryNode {
  const { targetList, sortClause, groupClause, distinctClause } = select;
  const sets = findAll([targetList, sortClause, groupClause, distinctClause], 'FuncCall', 'SubLink')
    .map(({ funcname }) => nameOf(funcname))
    .filter(context.returnsSet);
  if (sets.length === 0) return lowerCore(select, context);
  const mayBeNulled = (node: Node): boolean =>
    sets.length > 1 && sets.includes(nameOf(bodyOf(node, 'FuncCall')?.funcname));
  return { kind: 'limit', query: lowerCore(select, { ...context, mayBeNulled }), limit: opaque() };
}

function lowerCore(select: SelectStmt, context: QueryLowering): Select {
  const { groupClause, sortClause = [], distinctClause = [] } = select;
  const optional = (node: Node | undefined): Expr | undefined =>
    node && lowerExpression(node, context);
  const groupingSets = bodiesOf(groupClause, 'GroupingSet').length > 0;
  return {
    kind: 'select',
    items: lowerItems(
      select.targetList,
      groupingSets
        ? {
            ...context,
            mayBeNulled: (node) => context.mayBeNulled(node) || isGroupingKey(select, node),
          }
        : context,
    ),
    from: lowerFromList(select.fromClause, context),
    where: optional(select.whereClause),
    groupBy: groupClause && lowerAll(groupClause, context),
    groupingSets,
    having: optional(select.havingClause),
    windows: bodiesOf(select.windowClause, 'WindowDef').map((window) => ({
      name: window.name ?? '',
      window: lowerWindow(window, undefined, context),
    })),
    orderBy: lowerAll([...distinctClause, ...sortClause], context),
  };
}

export function lowerItems(targets: readonly Node[] | undefined, context: QueryLowering): Item[] {
  return bodiesOf(targets, 'ResTarget').map(({ name: alias, val, location }): Item => {
    const column = bodyOf(val, 'ColumnRef');
    if (bodyOf(column?.fields?.at(-1), 'A_Star')) {
      const table = nameOf(column?.fields) || undefined;
      return { kind: 'star', table, span: context.starAt(column?.location ?? 0) };
    }
    if (bodyOf(bodyOf(val, 'A_Indirection')?.indirection?.at(-1), 'A_Star')) {
      throw new CannotFollow('the fields of a composite value');
    }
    return {
      kind: 'value',
      value: lowerExpression(val, context),
      alias,
      start: location,
      implicitName: columnName(val),
    };
  });
}

export function lowerFromList(
  nodes: readonly Node[] = [],
  context: QueryLowering,
): From | undefined {
  const [first, ...rest] = nodes.map((node) => lowerFrom(node, context));
  return (
    first && rest.reduce((left, right) => ({ kind: 'join', type: 'inner', left, right }), first)
  );
}

function aliased(alias: Alias | undefined): Pick<TableReference, 'alias' | 'columnAliases'> {
  return { alias: alias?.aliasname, columnAliases: namesOf(alias?.colnames) };
}

export function lowerTable({ relname = '', schemaname, alias }: RangeVar = {}): TableReference {
  return { kind: 'table', name: relname, schema: schemaname, ...aliased(alias) };
}

export function lowerFrom(node: Node | undefined, context: QueryLowering): From {
  if (node && 'RangeVar' in node) return lowerTable(node.RangeVar);
  if (node && 'JoinExpr' in node) return lowerJoin(node.JoinExpr, context);
  if (node && 'RangeFunction' in node) return lowerFunction(node.RangeFunction, context);
  if (node && 'RangeTableSample' in node) return lowerFrom(node.RangeTableSample.relation, context);
  if (node && 'RangeSubselect' in node) {
    const { subquery, lateral = false, alias } = node.RangeSubselect;
    return { kind: 'derived', query: context.query(subquery), lateral, ...aliased(alias) };
  }
  throw new CannotFollow('JSON_TABLE or XMLTABLE');
}

function lowerJoin(join: JoinExpr, context: QueryLowering): From {
  const { jointype = 'JOIN_INNER', quals, usingClause, alias } = join;
  const from: From = {
    kind: 'join',
    type: jointype in JOINS ? JOINS[jointype as keyof typeof JOINS] : 'inner',
    left: lowerFrom(join.larg, context),
    right: lowerFrom(join.rarg, context),
    on: quals && lowerExpression(quals, context),
    using: join.isNatural ? 'natural' : usingClause && namesOf(usingClause),
    start: jointype in JOINS ? firstLocation(join.rarg) : undefined,
  };
  if (alias?.colnames) throw new CannotFollow('new names for the columns of a join');
  return alias ? { kind: 'aliased', from, alias: alias.aliasname ?? '' } : from;
}

/** The parser gives a join or a subquery no location, but gives one to most of what they hold. */
function firstLocation(node: unknown): number {
  return Object.entries(node ?? {}).reduce((first, [key, value]: [string, unknown]) => {
    if (typeof value === 'object') return Math.min(first, firstLocation(value));
    return key === 'location' && Number(value) >= 0 ? Math.min(first, Number(value)) : first;
  }, Infinity);
}

function lowerFunction(range: RangeFunction, context: QueryLowering): FunctionReference {
  const [only, ...more] = range.functions ?? [];
  const [first, ownColumns] = itemsOf(only);
  const called = bodyOf(first, 'FuncCall');
  if (called === undefined || more.length > 0) throw new CannotFollow('this function in FROM');
  const listed = bodiesOf(range.coldeflist ?? itemsOf(ownColumns), 'ColumnDef').map(
    ({ colname = '' }) => colname,
  );
  // `jsonb_populate_recordset(NULL::book, …)` has the columns of that type.
  const [name = '', schema] = namesOf(
    bodyOf(called.args?.[0], 'TypeCast')?.typeName?.names,
  ).reverse();
  const populates = /^jsonb?_populate_record(set)?$/.test(nameOf(called.funcname));
  const declared = (populates && context.columnsOf({ kind: 'table', name, schema })) || listed;
  return {
    kind: 'table',
    name: nameOf(called.funcname),
    args: lowerAll(called.args, context),
    ordinality: range.ordinality,
    declared: declared.length > 0 ? declared : undefined,
    ...aliased(range.alias),
  };
}
