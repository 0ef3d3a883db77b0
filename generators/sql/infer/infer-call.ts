import type { FunctionRule } from './dialect.js';
import { filtered, inferExpression } from './infer-expression.js';
import { expressionKey, nonZeroFact } from './narrowing.js';
import { causesOf, type NullCause } from './null-cause.js';
import { like } from './parameter-uses.js';
import type { Call, Window } from './query-tree.js';
import type { Level, Scope } from './scope.js';
import { unknownValue, oneOf, origins, type InferredValue } from './value.js';
import { INTEGER } from './value-types.js';
import { builtJson } from './built-json.js';

/** Infers a scalar, aggregate or window function, or an operator. */
export function inferCall(call: Call, scope: Scope): InferredValue {
  const rule = scope.pass.dialect.rule(call);
  const levels = enclosingLevels(scope);
  const before = levels.map(({ references }) => references);
  const isAggregate = rule?.kind === 'aggregate' && call.over === undefined;

  // Aggregates and window functions read other rows, so what an enclosing CASE has tested does not
  // hold for them.
  const rowFacts = call.over ? scope.windowFacts : isAggregate ? scope.group?.facts : scope.facts;
  const rows = filtered(
    { ...scope, facts: rowFacts ?? scope.outer?.facts ?? new Set() },
    call.filter,
  );
  const args = call.args.map((arg) => inferExpression(arg, rows));
  for (const key of call.orderBy ?? []) inferExpression(key, rows);

  let hasRows = call.over === undefined || inferWindow(call.over, rows);
  if (isAggregate) {
    // An aggregate of only an outer query's columns belongs to that query.
    const owner = levels.find((level, depth) => level.references !== before[depth]) ?? scope.level;
    owner.aggregated = true;
    hasRows = owner === scope.level && (scope.group?.hasRows === true || isCounted(scope));
  }
  if (rule === undefined) {
    return { ...origins(args, 'part'), ...unknownValue(`the function \`${call.name}\``) };
  }
  noteArguments(rule, args, scope);
  // `lower(?)` is NULL when its parameter is, so the parameter may be NULL wherever the result may.
  const from = origins(args, rule.strict > 0 && args.length === 1 ? 'cast' : 'part');
  const name = from.name ?? (rule.kind === 'scalar' ? undefined : call.name);
  hasRows &&= call.filter === undefined;
  const result = { ...from, name, ...rule.result(args, hasRows) };
  const nullCauses = result.nullable ? callCauses(call, rule, args, hasRows) : undefined;
  return { ...result, nullCauses, ...builtJson(call, args, rows) };
}

/** Why a call may be NULL. It is a cause itself if it may be NULL though no argument is. */
function callCauses(
  { name }: Call,
  rule: FunctionRule,
  args: readonly InferredValue[],
  hasRows: boolean,
): NullCause[] {
  const filled = args.map((arg) => ({ ...arg, nullable: false }));
  if (!rule.result(filled, hasRows).nullable) return causesOf(args);
  const kind = hasRows || rule.result(filled, true).nullable ? 'call' : 'aggregate';
  return [{ kind, name }, ...causesOf(args)];
}

/** Records the parameters in a window, and returns whether its frame always holds a row. */
export function inferWindow({ base, keys, frame }: Window, scope: Scope): boolean {
  for (const key of keys) inferExpression(key, scope);
  for (const offset of frame?.offsets ?? []) {
    const use = { role: 'stored', type: INTEGER, name: 'frame', nulls: 'refused' } as const;
    scope.pass.uses.add(inferExpression(offset, scope), use);
  }
  if (frame !== undefined || base === undefined) return frame?.holdsCurrentRow ?? true;
  const { fold } = scope.pass.dialect;
  const windows = scope.level.windows ?? [];
  const index = windows.findLastIndex(({ name }) => fold(name) === fold(base));
  const named = windows[index];
  const level = { ...scope.level, windows: windows.slice(0, index) };
  return named !== undefined && inferWindow({ ...named.window, keys: [] }, { ...scope, level });
}

/** Whether a test of `count(*)` has shown that the group has rows. */
function isCounted(scope: Scope): boolean {
  const exprKey = expressionKey({ kind: 'call', name: 'count', args: [] }, scope);
  return exprKey !== undefined && scope.facts.has(nonZeroFact(exprKey));
}

function enclosingLevels(scope: Scope | undefined): Level[] {
  return scope === undefined ? [] : [scope.level, ...enclosingLevels(scope.outer)];
}

function noteArguments(rule: FunctionRule, args: readonly InferredValue[], { pass }: Scope): void {
  if (!args.some(({ flows }) => flows?.length)) return;
  const wanted = args.map((_, index) => rule.parameters[index] ?? rule.parameters.at(-1));
  const alike = oneOf(args.filter((_, index) => wanted[index] === 'alike'));
  const role = rule.compares ? 'compared' : 'operand';
  const { name } = origins(args, 'part');
  args.forEach((arg, index) => {
    const own = wanted[index];
    const type = typeof own === 'function' ? own(args) : own;
    const nulls = rule.takesNull?.includes(index) ? 'meaningful' : undefined;
    pass.uses.add(arg, type === 'alike' ? like(alike, role) : { role, type, name, nulls });
  });
}
