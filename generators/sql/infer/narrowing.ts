import { either, type Fact } from './facts.js';
import type { Expr } from './query-tree.js';
import { resolveColumn, type Scope } from './scope.js';

/** What holds for a row for which the condition is true. */
export function whenTrue(condition: Expr | undefined, scope: Scope): readonly Fact[] {
  return condition === undefined ? [] : when(condition, true, scope);
}

/** What holds when the condition is `outcome` or NULL. */
export function unlessOpposite(condition: Expr, outcome: boolean, scope: Scope): readonly Fact[] {
  return when(condition, outcome, scope, true);
}

/** Three-valued logic: "not true" is not "false", so each outcome has rules of its own. */
function when(expr: Expr, outcome: boolean, scope: Scope, orNull = false): readonly Fact[] {
  switch (expr.kind) {
    case 'not':
      return when(expr.operand, !outcome, scope, orNull);
    case 'and':
    case 'or': {
      const each = expr.operands.map((operand) => when(operand, outcome, scope, orNull));
      return (expr.kind === 'and') === outcome ? each.flat() : either(each);
    }
    case 'is':
      return [
        ...whenIs(expr.left, expr.right, outcome, scope),
        ...whenIs(expr.right, expr.left, outcome, scope),
      ];
    case 'truth':
      return when(expr.operand, expr.expected === outcome, scope, !outcome);
    case 'exists':
      return outcome ? (scope.pass.existsFacts.get(expr) ?? []) : [];
    default:
      return [...(orNull ? [] : whenKnown(expr, outcome, scope)), ...notZero(expr, outcome, scope)];
  }
}

/** The fact that the expression with this key is not 0, though it may be NULL. */
export function nonZeroFact(exprKey: string): string {
  return `not zero: ${exprKey}`;
}

/**
 * Proves an expression non-zero, if comparing 0 with the same number would give the other outcome.
 */
function notZero(expr: Expr, outcome: boolean, scope: Scope): Fact[] {
  if (expr.kind !== 'equals' && expr.kind !== 'compare') return [];
  const { left, right, operator = '' } = expr;
  if (right.kind !== 'literal' || typeof right.value !== 'number') return [];
  const bound = right.value;
  const forZero =
    expr.kind === 'equals'
      ? bound === 0
      : { '<': 0 < bound, '<=': 0 <= bound, '>': 0 > bound, '>=': 0 >= bound }[operator];
  const exprKey = forZero === !outcome ? expressionKey(left, scope) : undefined;
  return exprKey === undefined ? [] : [nonZeroFact(exprKey)];
}

function whenIs(operand: Expr, other: Expr, outcome: boolean, scope: Scope): readonly Fact[] {
  if (other.kind !== 'literal') return [];
  return (other.type === 'null') === outcome ? [] : whenNotNull(operand, scope);
}

function whenKnown(expr: Expr, outcome: boolean, scope: Scope): readonly Fact[] {
  const all = (...operands: readonly Expr[]): Fact[] =>
    operands.flatMap((operand) => whenNotNull(operand, scope));
  // Two rows that hold NULLs can compare as unequal, but never as equal.
  const parts = (operand: Expr): readonly Expr[] =>
    outcome && operand.kind === 'row' ? operand.operands : [operand];
  switch (expr.kind) {
    case 'equals':
      return all(...parts(expr.left), ...parts(expr.right));
    case 'compare':
      return all(expr.left, expr.right);
    case 'between':
      return outcome ? all(expr.operand, expr.low, expr.high) : all(expr.operand);
    case 'in': {
      // `NULL NOT IN ()` is true, so NOT IN proves its operand non-null only if the list is not
      // empty.
      const isFilled = expr.items.some((item) => item.kind !== 'parameter' || !item.list);
      return outcome || isFilled ? all(...parts(expr.operand)) : [];
    }
    case 'call':
      return outcome && scope.pass.dialect.rule(expr)?.strictWhenTrue
        ? all(expr, ...expr.args)
        : all(expr);
    case 'in-query':
      return outcome ? all(...parts(expr.operand)) : [];
    case 'column': {
      const found = resolveColumn(expr, scope);
      return found && 'alias' in found ? when(found.alias, outcome, found.scope) : all(expr);
    }
    default:
      return all(expr);
  }
}

/** What holds when the expression is not NULL. */
export function whenNotNull(expr: Expr, scope: Scope): readonly Fact[] {
  if (expr.kind === 'column') {
    const found = resolveColumn(expr, scope);
    if (found === undefined) return [];
    return 'slot' in found ? [found.slot] : whenNotNull(found.alias, found.scope);
  }
  if (expr.kind === 'literal' || expr.kind === 'row') return [];
  const own = expressionKey(expr, scope);
  return [...(own === undefined ? [] : [own]), ...operandsWhenNotNull(expr, scope)];
}

function operandsWhenNotNull(expr: Expr, scope: Scope): readonly Fact[] {
  switch (expr.kind) {
    case 'cast':
    case 'not':
      return whenNotNull(expr.operand, scope);
    case 'equals':
    case 'compare':
      return [...whenNotNull(expr.left, scope), ...whenNotNull(expr.right, scope)];
    case 'coalesce':
      return either(expr.operands.map((operand) => whenNotNull(operand, scope)));
    case 'call': {
      const rule = scope.pass.dialect.rule(expr);
      const strict = rule?.kind === 'scalar' ? expr.args.slice(0, rule.strict) : [];
      return strict.flatMap((operand) => whenNotNull(operand, scope));
    }
    default:
      return [];
  }
}

/**
 * A key shared by expressions that always have the same value in a row. Returns `undefined` if that
 * is not certain.
 */
export function expressionKey(expr: Expr, scope: Scope): string | undefined {
  const of = (head: string, operands: readonly Expr[]): string | undefined => {
    const operandKeys = operands.map((operand) => expressionKey(operand, scope));
    return operandKeys.includes(undefined) ? undefined : `${head}(${operandKeys.join()})`;
  };
  switch (expr.kind) {
    case 'literal':
      if (expr.value === undefined && expr.type !== 'null') return undefined;
      return `${expr.type} ${JSON.stringify(expr.value)}`;
    case 'parameter':
      return `parameter ${JSON.stringify(expr.identity)}`;
    case 'column': {
      const found = resolveColumn(expr, scope);
      if (found === undefined) return undefined;
      return 'slot' in found ? `#${found.slot.id}` : expressionKey(found.alias, found.scope);
    }
    case 'cast':
      return of(`cast ${expr.type}`, [expr.operand]);
    case 'coalesce':
      return of(expr.kind, expr.operands);
    case 'call': {
      const rule = scope.pass.dialect.rule(expr);
      if (!rule || rule.volatile || expr.over || expr.filter) return undefined;
      return of(
        rule.kind === 'scalar' ? expr.name : `${expr.name} of ${scope.level.id}`,
        expr.args,
      );
    }
    default:
      return undefined;
  }
}
