import type * as cst from 'sql-parser-cst';
import type { Expr, Literal, Window } from '../../infer/query-tree.js';
import type { Span } from '../../text/source-statement.js';
import { isQuery, lowerFrom, lowerStatement } from './lower-query.js';

/** The context for lowering the parser's tree into the query tree. */
export interface Lowering {
  readonly sql: string;
  spanOf(node: cst.Node): Span;
  readonly parameters: ReadonlyMap<number, Expr>;
}

type Binary = Extract<cst.Node, { type: 'binary_expr' }>;

const NULL: Literal = { kind: 'literal', type: 'null' };
const RELATIONAL = /^(<|<=|>|>=)$/;
const LOOSER_THAN_RELATIONAL = /^(==?|!=|<>|IS\b.*|(NOT )?(LIKE|GLOB|MATCH|REGEXP))$/;

export function lowerExpression(node: cst.Node, lowering: Lowering): Expr {
  const lower = (inner: cst.Node): Expr => lowerExpression(inner, lowering);
  if (isQuery(node)) return { kind: 'subquery', query: lowerStatement(node, lowering) };
  switch (node.type) {
    case 'parameter':
    case 'number_literal':
    case 'string_literal':
      return lowering.parameters.get(lowering.spanOf(node).start) ?? lowerLiteral(node);
    case 'null_literal':
      return NULL;
    case 'boolean_literal':
      return { kind: 'literal', type: 'boolean', value: Number(node.value) };
    case 'blob_literal':
      return { kind: 'literal', type: 'bytes' };
    case 'identifier':
      return { kind: 'column', name: node.name, start: lowering.spanOf(node).start };
    case 'member_expr':
      return {
        kind: 'column',
        name: lastName(node),
        table: lastName(node.object),
        start: lowering.spanOf(node).start,
      };
    case 'paren_expr':
      return lower(node.expr);
    case 'list_expr': {
      const operands = node.items.map(lower);
      return operands.length === 1 && operands[0] ? operands[0] : { kind: 'row', operands };
    }
    case 'binary_expr':
      return lowerBinary(reassociated(node), lowering);
    case 'prefix_op_expr':
      return lowerPrefix(wordsOf(node.operator), lower(node.expr));
    case 'postfix_op_expr':
      return negatedIf(wordsOf(node.operator) !== 'ISNULL', {
        kind: 'is',
        left: lower(node.expr),
        right: NULL,
      });
    case 'between_expr': {
      const between: Expr = {
        kind: 'between',
        operand: lower(node.left),
        low: lower(node.begin),
        high: lower(node.end),
      };
      return negatedIf(wordsOf(node.betweenKw).startsWith('NOT'), between);
    }
    case 'case_expr': {
      const otherwise = node.clauses.find((clause) => clause.type === 'case_else');
      return {
        kind: 'case',
        operand: node.expr && lower(node.expr),
        branches: node.clauses
          .filter((clause) => clause.type === 'case_when')
          .map(({ condition, result }) => ({ when: lower(condition), then: lower(result) })),
        otherwise: otherwise && lower(otherwise.result),
      };
    }
    case 'cast_expr': {
      const { start, end } = lowering.spanOf(node.args.expr.dataType);
      return {
        kind: 'cast',
        operand: lower(node.args.expr.expr),
        type: lowering.sql.slice(start, end),
      };
    }
    case 'func_call':
      return lowerCall(node, lowering);
    case 'sort_specification':
      return lower(node.expr);
    default: {
      const { start, end } = lowering.spanOf(node);
      return { kind: 'opaque', what: `\`${lowering.sql.slice(start, end)}\``, operands: [] };
    }
  }
}

export function lowerList(list: cst.ListExpr | undefined, lowering: Lowering): Expr[] {
  return (list?.items ?? [])
    .filter(({ type }) => type !== 'all_columns')
    .map((item) => lowerExpression(item, lowering));
}

/** The last part of a dotted name: `c` in `a.b.c`. */
export function lastName(node: cst.Node): string {
  if (node.type === 'member_expr') return lastName(node.property);
  return node.type === 'identifier' ? node.name : '';
}

/** An operator or some keywords, as text. */
export function wordsOf(operator: string | cst.Node | readonly cst.Node[]): string {
  if (typeof operator === 'string') return operator;
  return [operator]
    .flat()
    .map((word) => (word.type === 'keyword' ? word.name : ''))
    .join(' ');
}

export function lowerWindow(node: cst.WindowDefinition, lowering: Lowering): Window {
  const keys = [node.partitionBy, node.orderBy].flatMap((by) =>
    lowerList(by?.specifications, lowering),
  );
  const window = { base: node.baseWindowName?.name, keys };
  if (node.frame === undefined) return window;
  const { extent, exclusion } = node.frame;
  const [first, last] = extent.type === 'frame_between' ? [extent.begin, extent.end] : [extent];
  const holdsCurrentRow =
    first.type !== 'frame_bound_following' &&
    last?.type !== 'frame_bound_preceding' &&
    !/CURRENT|GROUP/.test(wordsOf(exclusion?.kindKw ?? ''));
  const offsets = [first, last].flatMap((bound) =>
    bound && 'expr' in bound && bound.expr.type !== 'frame_unbounded'
      ? lowerExpression(bound.expr, lowering)
      : [],
  );
  return { ...window, frame: { holdsCurrentRow, offsets } };
}

function lowerLiteral(node: cst.StringLiteral | cst.NumberLiteral | cst.Parameter): Literal {
  if (node.type === 'string_literal') return { kind: 'literal', type: 'string', value: node.value };
  const text = node.text.replaceAll('_', '');
  const value = Number(text);
  if (!/^(\d+|0x[\da-f]+)$/i.test(text)) return { kind: 'literal', type: 'real', value };
  if (Number.isSafeInteger(value)) return { kind: 'literal', type: 'integer', value };
  const fits = /x/i.test(text) || BigInt(text) < 2n ** 63n;
  return fits ? { kind: 'literal', type: 'bigint' } : { kind: 'literal', type: 'real', value };
}

function negatedIf(negated: boolean, operand: Expr): Expr {
  return negated ? { kind: 'not', operand } : operand;
}

function lowerPrefix(operator: string, operand: Expr): Expr {
  if (operator === '+') return operand;
  if (operator === 'NOT') return { kind: 'not', operand };
  if (operator === 'EXISTS' && operand.kind === 'subquery') return { ...operand, kind: 'exists' };
  if (
    operator === '-' &&
    operand.kind === 'literal' &&
    operand.type !== 'boolean' &&
    typeof operand.value === 'number'
  ) {
    return { ...operand, value: 0 - operand.value };
  }
  return { kind: 'call', name: operator, args: [operand] };
}

/** The parser reads `a = b < c` from the left; in SQLite, `<` binds tighter. */
function reassociated(node: Binary): Binary {
  if (!RELATIONAL.test(wordsOf(node.operator)) || node.left.type !== 'binary_expr') return node;
  const left = reassociated(node.left);
  if (!LOOSER_THAN_RELATIONAL.test(wordsOf(left.operator))) return node;
  return { ...left, right: { ...node, left: left.right } } as Binary;
}

function lowerBinary(node: Binary, lowering: Lowering): Expr {
  const operator = wordsOf(node.operator);
  const left = lowerExpression(node.left, lowering);
  const negated = operator.startsWith('NOT ');
  if (operator === 'COLLATE') return left;
  if (/^(NOT )?IN$/.test(operator)) return negatedIf(negated, lowerIn(left, node.right, lowering));
  const right = lowerExpression(node.right, lowering);
  if (operator === 'AND' || operator === 'OR') {
    const kind = operator === 'AND' ? 'and' : 'or';
    return { kind, operands: [...(left.kind === kind ? left.operands : [left]), right] };
  }
  if (operator.startsWith('IS')) {
    const test: Expr =
      right.kind === 'literal' && right.type === 'boolean'
        ? { kind: 'truth', operand: left, expected: right.value === 1 }
        : { kind: 'is', left, right };
    return negatedIf(operator === 'IS NOT' || operator === 'IS DISTINCT FROM', test);
  }
  if (/^==?$/.test(operator)) return { kind: 'equals', left, right };
  if (/^(!=|<>)$/.test(operator)) return { kind: 'not', operand: { kind: 'equals', left, right } };
  if (RELATIONAL.test(operator)) return { kind: 'compare', left, right, operator };
  if (operator === 'ESCAPE') return { kind: 'row', operands: [left, right] };
  const name = operator.replace('NOT ', '').toLowerCase();
  if (!/^[a-z]/.test(name)) return { kind: 'call', name, args: [left, right] };

  const [pattern = right, ...escape] = right.kind === 'row' ? right.operands : [];
  // `x REGEXP y` calls the user's regexp(y, x), whereas the built-in rules expect the searched text
  // first.
  const args = name === 'regexp' ? [pattern, left] : [left, pattern, ...escape];
  return negatedIf(negated, { kind: 'call', name, args });
}

function lowerIn(operand: Expr, right: cst.Node, lowering: Lowering): Expr {
  if (right.type !== 'paren_expr') {
    const items = [{ kind: 'star', span: { start: -1, end: -1 } }] as const;
    return {
      kind: 'in-query',
      operand,
      query: { kind: 'select', items, from: lowerFrom(right, lowering) },
    };
  }
  const items =
    right.expr.type === 'list_expr'
      ? lowerList(right.expr, lowering)
      : [lowerExpression(right.expr, lowering)];
  const [only] = items;
  // SQLite takes `IN ((SELECT …))` for `IN (SELECT …)`.
  return only?.kind === 'subquery' && items.length === 1
    ? { kind: 'in-query', operand, query: only.query }
    : { kind: 'in', operand, items };
}

function lowerCall(node: cst.FuncCall, lowering: Lowering): Expr {
  const name = lastName(node.name).toLowerCase();
  const args = lowerList(node.args?.expr.args, lowering);
  if (name === 'coalesce' || name === 'ifnull') return { kind: 'coalesce', operands: args };
  if (name === 'iif' || name === 'if') {
    const branches = args.flatMap((when, index) => {
      const then = args[index + 1];
      return index % 2 === 0 && then !== undefined ? { when, then } : [];
    });
    return { kind: 'case', branches, otherwise: args[branches.length * 2] };
  }
  const window = node.over?.window;
  return {
    kind: 'call',
    name,
    args,
    orderBy: lowerList(node.args?.expr.orderBy?.specifications, lowering),
    filter: node.filter && lowerExpression(node.filter.where.expr.expr, lowering),
    over:
      window &&
      (window.type === 'identifier'
        ? { base: window.name, keys: [] }
        : lowerWindow(window.expr, lowering)),
  };
}
