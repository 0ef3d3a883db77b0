import type { A_Const, A_Expr, FuncCall, Node, SubLink, TypeCast, WindowDef } from 'libpg-query';
import type { Call, Expr, Literal, QueryNode, Window } from '../../infer/query-tree.js';
import { bodiesOf, bodyOf, itemsOf, nameOf, namesOf, typeNameOf } from '../nodes.js';

/** The context that an expression is lowered in. */
export interface Lowering {
  query(node: Node | undefined): QueryNode;
  parameter(index: number): Expr;
  /** Whether a value of the type has parts, which may be NULL though the value is not. */
  hasParts(type: string): boolean;
  /**
   * Whether the query can replace the expression with NULL, as a grouping set does, or as padding
   * beside a longer set-returning function.
   */
  mayBeNulled(node: Node): boolean;
  /** How inference can ask for the types of a call's arguments. */
  readonly describer?: (call: FuncCall) => NonNullable<Call['describe']>;
}

const NULL: Literal = { kind: 'literal', type: 'null' };
const COMPARISON = /^(<>|!=|<=?|>=?)$/;
/** The bits of a window frame's options by which it can exclude the current row. */
const FRAME_MISSES_ROW = 0x2000 | 0x1000 | 0x8000 | 0x10000;
const FRAME_IS_GIVEN = 1;

/**
 * Builds a call node. A name with a space, such as `or null`, stands for syntax that is typed by a
 * function rule.
 */
export function call(name: string, ...args: readonly Expr[]): Call {
  return { kind: 'call', name, args };
}

export function opaque(...operands: readonly Expr[]): Expr {
  return { kind: 'opaque', what: 'this expression', operands };
}

function not(operand: Expr, negated = true): Expr {
  return negated ? { kind: 'not', operand } : operand;
}

export function selectOne(value: Expr): QueryNode & { kind: 'select' } {
  return { kind: 'select', items: [{ kind: 'value', value, implicitName: '' }] };
}

export function lowerAll(nodes: readonly Node[] | undefined, context: Lowering): Expr[] {
  return (nodes ?? []).map((node) => lowerExpression(node, context));
}

export function lowerExpression(node: Node | undefined, context: Lowering): Expr {
  if (node === undefined) return opaque();
  const lowered = lowerNode(node, context);
  return context.mayBeNulled(node) ? call('or null', lowered) : lowered;
}

function lowerNode(node: Node, context: Lowering): Expr {
  const lower = (inner: Node | undefined): Expr => lowerExpression(inner, context);
  const all = (nodes: readonly Node[] | undefined): Expr[] => lowerAll(nodes, context);
  if ('ColumnRef' in node) {
    const [name = '', table] = namesOf(node.ColumnRef.fields).reverse();
    return bodyOf(node.ColumnRef.fields?.at(-1), 'A_Star')
      ? { kind: 'opaque', what: 'this expression', operands: [], rowOf: name }
      : { kind: 'column', name, table, start: node.ColumnRef.location };
  }
  if ('A_Const' in node) return lowerConstant(node.A_Const);
  if ('ParamRef' in node) return context.parameter((node.ParamRef.number ?? 1) - 1);
  if ('A_Expr' in node) return lowerOperator(node.A_Expr, context);
  if ('FuncCall' in node) return lowerCall(node.FuncCall, context);
  if ('TypeCast' in node) return lowerCast(node.TypeCast, context);
  if ('SubLink' in node) return lowerSubquery(node.SubLink, context);
  if ('BoolExpr' in node) {
    const { boolop, args } = node.BoolExpr;
    if (boolop === 'NOT_EXPR') return not(lower(args?.[0]));
    return { kind: boolop === 'AND_EXPR' ? 'and' : 'or', operands: all(args) };
  }
  if ('NullTest' in node) {
    const { arg, nulltesttype } = node.NullTest;
    return not({ kind: 'is', left: lower(arg), right: NULL }, nulltesttype === 'IS_NOT_NULL');
  }
  if ('BooleanTest' in node) {
    const { arg, booltesttype: test = '' } = node.BooleanTest;
    const plain: Expr = test.endsWith('UNKNOWN')
      ? { kind: 'is', left: lower(arg), right: NULL }
      : { kind: 'truth', operand: lower(arg), expected: test.endsWith('TRUE') };
    return not(plain, test.includes('NOT'));
  }
  if ('CaseExpr' in node) {
    const { arg, args, defresult } = node.CaseExpr;
    const branches = bodiesOf(args, 'CaseWhen').map(({ expr, result }) => ({
      when: lower(expr),
      then: lower(result),
    }));
    const otherwise = defresult && lower(defresult);
    return { kind: 'case', operand: arg && lower(arg), branches, otherwise };
  }
  if ('CoalesceExpr' in node) return { kind: 'coalesce', operands: all(node.CoalesceExpr.args) };
  if ('MinMaxExpr' in node) return call('greatest or least', ...all(node.MinMaxExpr.args));
  if ('A_ArrayExpr' in node) return call('array of', ...all(node.A_ArrayExpr.elements));
  if ('RowExpr' in node) {
    const operands = all(node.RowExpr.args);
    return operands.length > 1 ? { kind: 'row', operands } : opaque(...operands);
  }
  if ('A_Indirection' in node) {
    const { arg, indirection = [] } = node.A_Indirection;
    const subscripts = bodiesOf(indirection, 'A_Indices');
    const isItem =
      subscripts.length === indirection.length && !subscripts.some((one) => one.is_slice);
    if (isItem) return call('item at', lower(arg));
    if (subscripts.length < indirection.length) return opaque(lower(arg));
    const bounds = subscripts.flatMap(({ lidx, uidx }) => [lidx ?? [], uidx ?? []].flat());
    return call('slice of', lower(arg), ...all(bounds));
  }
  if ('SQLValueFunction' in node) {
    return node.SQLValueFunction.op === 'SVFOP_CURRENT_SCHEMA' ? opaque() : call('some value');
  }
  if ('GroupingFunc' in node || 'MergeSupportFunc' in node) return call('some value');
  if ('CollateClause' in node) return lower(node.CollateClause.arg);
  if ('NamedArgExpr' in node) return lower(node.NamedArgExpr.arg);
  if ('SortBy' in node) return lower(node.SortBy.node);
  return opaque();
}

/** The parser leaves out a field whose value is 0, false or empty. */
export function lowerConstant({ ival, fval, boolval, sval, bsval }: A_Const): Expr {
  if (ival) return { kind: 'literal', type: 'integer', value: ival.ival ?? 0 };
  if (boolval) return { kind: 'literal', type: 'boolean', value: boolval.boolval ? 1 : 0 };
  if (sval) return { kind: 'literal', type: 'string', value: sval.sval ?? '' };
  return fval || bsval ? call('some value') : NULL;
}

function lowerOperator({ kind, name, lexpr, rexpr }: A_Expr, context: Lowering): Expr {
  const symbol = nameOf(name);
  if (lexpr === undefined) return call(symbol, lowerExpression(rexpr, context));
  const left = lowerExpression(lexpr, context);
  const list = lowerAll(itemsOf(rexpr), context);
  const right = list.length > 0 ? opaque() : lowerExpression(rexpr, context);
  // Unless it is compared with another row constructor, a row is a single value in which NULLs
  // compare equal.
  const others = list.length > 0 ? list : [right];
  const isRow = (one: Expr): boolean => one.kind === 'row' || one.kind === 'subquery';
  if ([left, ...others].some((one) => one.kind === 'row') && ![left, ...others].every(isRow)) {
    return opaque(left, ...others);
  }
  switch (kind) {
    case 'AEXPR_IN':
      return not({ kind: 'in', operand: left, items: list }, symbol === '<>');
    case 'AEXPR_DISTINCT':
    case 'AEXPR_NOT_DISTINCT':
      return not({ kind: 'is', left, right }, kind === 'AEXPR_DISTINCT');
    case 'AEXPR_NULLIF':
      return call('nullif', left, right);
    case 'AEXPR_OP_ANY':
    case 'AEXPR_OP_ALL': {
      // A pattern is not a value of the column that it is matched with.
      if (symbol !== '=' && !COMPARISON.test(symbol))
        return not(call('matches any', left, call('any item', right)), kind === 'AEXPR_OP_ALL');
      const query = selectOne(call('any item', right));
      return not({ kind: 'in-query', operand: left, query }, kind === 'AEXPR_OP_ALL');
    }
    case 'AEXPR_BETWEEN':
    case 'AEXPR_NOT_BETWEEN':
    case 'AEXPR_BETWEEN_SYM':
    case 'AEXPR_NOT_BETWEEN_SYM': {
      const [low = right, high = right] = list;
      return not({ kind: 'between', operand: left, low, high }, kind.includes('NOT'));
    }
    default:
      if (symbol === '=') return { kind: 'equals', left, right };
      return COMPARISON.test(symbol) ? { kind: 'compare', left, right } : call(symbol, left, right);
  }
}

function lowerCall(node: FuncCall, context: Lowering): Expr {
  const name = nameOf(node.funcname);
  const lowered: Call = {
    ...call(name, ...lowerAll(node.args, context)),
    orderBy: lowerAll(node.agg_order, context),
    filter: node.agg_filter && lowerExpression(node.agg_filter, context),
    over: node.over && lowerWindow(node.over, node.over.name, context),
    ...(context.describer && { describe: context.describer(node) }),
  };
  return node.func_variadic ? call('with variadic', lowered, ...lowered.args.slice(-1)) : lowered;
}

export function lowerWindow(node: WindowDef, name: string | undefined, context: Lowering): Window {
  const { partitionClause = [], orderClause = [], frameOptions = 0, startOffset, endOffset } = node;
  const offsets = lowerAll([startOffset ?? [], endOffset ?? []].flat(), context);
  const frame = { holdsCurrentRow: (frameOptions & FRAME_MISSES_ROW) === 0, offsets };
  return {
    base: name ?? node.refname,
    keys: lowerAll([...partitionClause, ...orderClause], context),
    frame: frameOptions & FRAME_IS_GIVEN ? frame : undefined,
  };
}

/** A cast that only tells PostgreSQL the type of a parameter or a literal is left out. */
function lowerCast({ arg, typeName }: TypeCast, context: Lowering): Expr {
  const type = typeNameOf(typeName);
  const operand = lowerExpression(arg, context);
  if (operand.kind === 'parameter' && !context.hasParts(type)) return operand;
  if (operand.kind === 'literal') {
    if (operand.type === 'null') return operand;
    if (operand.value === '{}' && type.endsWith('[]')) return call('array of');
    const isEmptyJson = /^jsonb?$/.test(type) && (operand.value === '[]' || operand.value === '{}');
    const keepsText = isEmptyJson || (/^(text|varchar)$/.test(type) && !typeName?.typmods);
    if (operand.type === 'string' && keepsText) return operand;
  }
  // From PostgreSQL 18, JSON's null becomes NULL as a number or a boolean.
  const readsJson = /^(int\d|float\d|numeric|bool)$/.test(type);
  return { kind: 'cast', operand: readsJson ? call('unless json', operand) : operand, type };
}

function lowerSubquery(link: SubLink, context: Lowering): Expr {
  const query = context.query(link.subselect);
  switch (link.subLinkType) {
    case 'EXISTS_SUBLINK':
      return { kind: 'exists', query };
    case 'EXPR_SUBLINK':
      return { kind: 'subquery', query };
    case 'ARRAY_SUBLINK': {
      const items = selectOne(call('array of rows', { kind: 'column', name: 'item' }));
      const from = { kind: 'derived', query, columnAliases: ['item'] } as const;
      return { kind: 'subquery', query: { ...items, from } };
    }
    default: {
      const operand = lowerExpression(link.testexpr, context);
      const isAll = link.subLinkType === 'ALL_SUBLINK';
      // Two rows can be unequal while holding NULLs, so only `= ANY` proves its operands non-null,
      // as IN does.
      const seeksEqual = (nameOf(link.operName) || '=') === (isAll ? '<>' : '=');
      const found: Expr = { kind: 'in-query', operand, query };
      return operand.kind === 'row' && !seeksEqual ? opaque(found) : not(found, isAll);
    }
  }
}
