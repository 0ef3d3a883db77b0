import type { ValueType } from '../../ir/database.js';
import { isAnyNeverNull } from './facts.js';
import { inferCall } from './infer-call.js';
import { inferQuery } from './infer-query.js';
import { expressionKey, nonZeroFact, unlessOpposite, whenTrue } from './narrowing.js';
import { causesOf, type NullCause } from './null-cause.js';
import type { Case, ColumnReference, Expr, Literal } from './query-tree.js';
import { assuming, resolveColumn, valueOfSlot, type Scope } from './scope.js';
import { unknownValue, NULL, origins, rowOf, type InferredValue } from './value.js';
import {
  BIGINT,
  BOOLEAN,
  BYTES,
  INTEGER,
  isNumeric,
  NOTHING,
  NUMBER,
  STRING,
} from './value-types.js';

const LITERAL_TYPES: Record<Literal['type'], ValueType> = {
  null: NOTHING,
  string: STRING,
  integer: INTEGER,
  bigint: BIGINT,
  real: NUMBER,
  boolean: BOOLEAN,
  bytes: BYTES,
};

/** Finds an expression's type, and notes how it uses parameters. */
export function inferExpression(expr: Expr, scope: Scope): InferredValue {
  const value = narrowed(infer(expr, scope), expr, scope);
  if (expr.kind === 'column') scope.pass.observer?.column?.(expr, value, scope);
  return value;
}

function narrowed(value: InferredValue, expr: Expr, scope: Scope): InferredValue {
  const exprKey = scope.facts.size === 0 ? undefined : expressionKey(expr, scope);
  if (exprKey === undefined) return value;
  return {
    ...value,
    nullable: value.nullable && !scope.facts.has(exprKey),
    nonZero: value.nonZero || (isNumeric(value.type) && scope.facts.has(nonZeroFact(exprKey))),
  };
}

/** Like `inferExpression`, for an expression that is used as a condition. */
export function inferCondition(expr: Expr, scope: Scope): InferredValue {
  const value = inferExpression(expr, scope);
  const flows = value.flows?.filter(({ as }) => as !== 'part');
  scope.pass.uses.add({ ...value, flows }, { role: 'operand', type: BOOLEAN });
  return value;
}

/** Infers a WHERE, ON or HAVING, and gives the scope of the rows that pass it. */
export function filtered(scope: Scope, condition: Expr | undefined): Scope {
  if (condition !== undefined) inferCondition(condition, scope);
  return assuming(scope, whenTrue(condition, scope));
}

function infer(expr: Expr, scope: Scope): InferredValue {
  const { uses, dialect, parameters, existsFacts } = scope.pass;
  const each = (exprs: readonly Expr[]): InferredValue[] =>
    exprs.map((one) => inferExpression(one, scope));
  const compared = (operand: Expr, others: readonly InferredValue[]): InferredValue => {
    const value = inferExpression(operand, scope);
    for (const other of others) uses.compare(value, other, expr.kind === 'is');
    return predicate(others.length === 0 || expr.kind === 'is' ? [] : [value, ...others]);
  };
  switch (expr.kind) {
    case 'literal': {
      const constants = expr.value === undefined ? undefined : [expr.value];
      const value = { type: LITERAL_TYPES[expr.type], nullable: false, constants };
      return expr.type === 'null' ? orNull(value, 'literal') : value;
    }
    case 'column':
      return inferColumn(expr, scope);
    case 'parameter': {
      const { type, nullable } = parameters[expr.index] ?? { type: NOTHING, nullable: false };
      const value: InferredValue = { type, nullable, flows: [{ index: expr.index, as: 'itself' }] };
      return nullable ? orNull(value, 'parameter') : value;
    }
    case 'and':
      return inferLogic(expr.operands, true, scope);
    case 'or':
      return uses.asAlternatives(() => inferLogic(expr.operands, false, scope));
    case 'not':
      return predicate([inferCondition(expr.operand, scope)]);
    case 'truth':
      inferCondition(expr.operand, scope);
      return predicate([]);
    case 'equals':
    case 'compare':
    case 'is':
      return compared(expr.left, each([expr.right]));
    case 'between':
      return compared(expr.operand, each([expr.low, expr.high]));
    case 'in':
      return expr.items.length > 1
        ? uses.asAlternatives(() => compared(expr.operand, each(expr.items)))
        : compared(expr.operand, each(expr.items));
    case 'in-query': {
      const { columns } = inferQuery(expr.query, scope);
      return compared(expr.operand, [rowOf(columns.map(({ value }) => value))]);
    }
    case 'exists':
      existsFacts.set(expr, inferQuery(expr.query, scope, true).facts);
      return predicate([]);
    case 'subquery': {
      const { columns, hasRows } = inferQuery(expr.query, scope);
      return rowOf(columns.map(({ value }) => (hasRows ? value : orNull(value, 'subquery'))));
    }
    case 'row':
      return rowOf(each(expr.operands));
    case 'coalesce':
      return inferCoalesce(expr.operands, scope);
    case 'case':
      return inferCase(expr, scope);
    case 'cast': {
      const operand = inferExpression(expr.operand, scope);
      const type = dialect.cast(expr.type, operand);
      uses.add(operand, { role: 'operand', type });
      return { type, nullable: operand.nullable, ...origins([operand], 'cast') };
    }
    case 'call':
      return inferCall(expr, scope);
    case 'opaque':
      return { ...origins(each(expr.operands), 'part'), ...unknownValue(expr.what) };
  }
}

function predicate(operands: readonly InferredValue[]): InferredValue {
  const nullable = operands.some((operand) => operand.nullable);
  return { type: BOOLEAN, nullable, nullCauses: causesOf(operands) };
}

function orNull(
  value: InferredValue,
  kind: 'literal' | 'parameter' | 'subquery' | 'case',
): InferredValue {
  const cause: NullCause = { kind };
  return { ...value, nullable: true, nullCauses: [cause, ...causesOf([value])] };
}

function inferColumn(column: ColumnReference, scope: Scope): InferredValue {
  const found = resolveColumn(column, scope);
  if (found === undefined)
    return { ...unknownValue(`the name \`${column.name}\``), name: column.name };
  if ('alias' in found) return { ...inferExpression(found.alias, found.scope), name: column.name };
  found.level.references++;
  return valueOfSlot(found.slot, scope.facts);
}

/** An operand matters only when those before it have not settled the result. */
function inferLogic(operands: readonly Expr[], neutral: boolean, start: Scope): InferredValue {
  let scope = start;
  const values = operands.map((operand) => {
    const value = inferCondition(operand, scope);
    scope = assuming(scope, unlessOpposite(operand, neutral, scope));
    return value;
  });
  return predicate(values);
}

function inferCoalesce(operands: readonly Expr[], scope: Scope): InferredValue {
  const { uses } = scope.pass;
  const values = operands.map((operand) => inferExpression(operand, scope));
  for (const value of values.slice(0, -1))
    uses.add(value, { role: 'operand', nulls: 'meaningful' });
  const slots = operands.flatMap((operand) => {
    const found = operand.kind === 'column' ? resolveColumn(operand, scope) : undefined;
    return found && 'slot' in found ? found.slot : [];
  });
  const nullable = values.every((value) => value.nullable) && !isAnyNeverNull(slots, scope.facts);
  return { ...uses.choose(values), nullable };
}

function inferCase({ operand, branches, otherwise }: Case, start: Scope): InferredValue {
  const { uses } = start.pass;
  const subject = operand && inferExpression(operand, start);
  const covered = new Set<unknown>();
  let scope = start;
  const results = branches.map(({ when, then }) => {
    if (subject === undefined) inferCondition(when, scope);
    else uses.compare(subject, inferExpression(when, scope));
    if (when.kind === 'literal') covered.add(when.value);
    const condition: Expr = operand ? { kind: 'equals', left: operand, right: when } : when;
    const result = inferExpression(then, assuming(scope, whenTrue(condition, scope)));
    scope = assuming(scope, unlessOpposite(condition, false, scope));
    return result;
  });
  if (otherwise !== undefined) return uses.choose([...results, inferExpression(otherwise, scope)]);
  const isExhaustive =
    subject?.type.kind === 'literals' &&
    !subject.nullable &&
    subject.type.values.every((value) => covered.has(value));
  return uses.choose(isExhaustive ? results : [...results, orNull(NULL, 'case')]);
}
