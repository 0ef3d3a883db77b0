import type { Node } from 'libpg-query';
import type { ValueType } from '../../../ir/database.js';
import { literalsOf } from '../../infer/value-types.js';
import { lowerConstant } from '../lower/lower-expression.js';
import { bodiesOf, bodyOf, nameOf, withoutCasts, type Parse } from '../nodes.js';

/** Narrows a type by CHECK constraints, each of which mentions only this value. */
export function narrowedByChecks(
  type: ValueType,
  checks: readonly string[],
  parse: Parse,
): ValueType {
  const conditions = checks
    .filter((check) => / = |array_position/.test(check))
    .flatMap((check) =>
      bodiesOf(bodyOf(parse(`SELECT ${check}`)?.[0], 'SelectStmt')?.targetList, 'ResTarget'),
    )
    .flatMap(({ val }) => operandsOf(val, 'AND_EXPR'));
  if (type.kind === 'array') {
    return conditions.some(forbidsNullItems) ? { ...type, nullableItems: false } : type;
  }
  const [first, ...rest] = conditions
    .map(allowedValues)
    .filter((values) => values.every((value) => typeof value === type.kind));
  const values = first?.filter((value) => rest.every((other) => other.includes(value))) ?? [];
  return values.length > 0 ? literalsOf(values.flatMap((value) => value ?? [])) : type;
}

function operandsOf(node: Node | undefined, operator: string): (Node | undefined)[] {
  const logic = bodyOf(node, 'BoolExpr');
  return logic?.boolop === operator
    ? (logic.args ?? []).flatMap((arg) => operandsOf(arg, operator))
    : [node];
}

function isSubject(node: Node | undefined): boolean {
  const cast = bodyOf(node, 'TypeCast');
  const isHarmless = !cast || /^(text|int4)$/.test(nameOf(cast.typeName?.names));
  return isHarmless && bodyOf(cast?.arg ?? node, 'ColumnRef') !== undefined;
}

/** PostgreSQL stores IN as `= ANY (ARRAY[…])`. An `undefined` stands for what is not a literal. */
function allowedValues(condition: Node | undefined): (string | number | undefined)[] {
  return operandsOf(condition, 'OR_EXPR').flatMap((option) => {
    const test = bodyOf(option, 'NullTest');
    if (test?.nulltesttype === 'IS_NULL' && isSubject(test.arg)) return [];
    const { kind, name, lexpr, rexpr } = bodyOf(option, 'A_Expr') ?? {};
    if (nameOf(name) !== '=' || !isSubject(lexpr)) return undefined;
    if (kind === 'AEXPR_OP') return constantOf(rexpr);
    const array = kind === 'AEXPR_OP_ANY' ? bodyOf(withoutCasts(rexpr), 'A_ArrayExpr') : undefined;
    return array?.elements?.map(constantOf);
  });
}

function constantOf(node: Node | undefined): string | number | undefined {
  const constant = bodyOf(withoutCasts(node), 'A_Const');
  const literal = constant && lowerConstant(constant);
  if (literal?.kind !== 'literal') return undefined;
  // A negative number is stored as `'-1'::integer`.
  const type = nameOf(bodyOf(node, 'TypeCast')?.typeName?.names);
  return type === 'int4' && literal.value !== undefined ? Number(literal.value) : literal.value;
}

/** `array_position(value, NULL) IS NULL`. */
function forbidsNullItems(condition: Node | undefined): boolean {
  const { nulltesttype, arg } = bodyOf(condition, 'NullTest') ?? {};
  const { funcname, args = [] } = bodyOf(arg, 'FuncCall') ?? {};
  return (
    nulltesttype === 'IS_NULL' &&
    nameOf(funcname) === 'array_position' &&
    args.length === 2 &&
    isSubject(args[0]) &&
    bodyOf(withoutCasts(args[1]), 'A_Const')?.isnull === true
  );
}
