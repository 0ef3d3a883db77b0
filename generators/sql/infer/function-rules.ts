import type { ValueType } from '../../ir/database.js';
import type { FunctionRule } from './dialect.js';
import { NULL, oneOf, type InferredValue } from './value.js';
import { BIGINT, INTEGER, isInteger, NUMBER } from './value-types.js';

/** Function rules by name. The helpers below build each dialect's table of them. */
export type Rules = Readonly<Record<string, FunctionRule>>;

type Parameters = FunctionRule['parameters'];
/** A type, or a way to get one from the arguments. */
export type Returns = ValueType | ((args: readonly InferredValue[]) => ValueType);
type Test = (args: readonly InferredValue[]) => boolean;

export const anyNullable: Test = (args) => args.some(({ nullable }) => nullable);

function typeOf(returns: Returns, args: readonly InferredValue[]): ValueType {
  return typeof returns === 'function' ? returns(args) : returns;
}

/** The same rule for each of the names, which spaces separate. */
export function named(names: string, rule: FunctionRule): Rules {
  return Object.fromEntries(
    names
      .trim()
      .split(/\s+/)
      .map((name) => [name, rule]),
  );
}

/**
 * A scalar function whose nullability `nullable` decides, and that proves nothing about its
 * arguments.
 */
export function scalar(returns: Returns, parameters: Parameters, nullable: Test): FunctionRule {
  return {
    kind: 'scalar',
    parameters,
    strict: 0,
    result: (args) => ({ type: typeOf(returns, args), nullable: nullable(args) }),
  };
}

/** Never NULL. */
export function total(returns: Returns, ...parameters: Parameters): FunctionRule {
  return scalar(returns, parameters, () => false);
}

/** NULL when an argument is, and when `mayFail` says that it may be for other values too. */
export function partial(
  returns: Returns,
  parameters: Parameters,
  mayFail: Test = () => true,
): FunctionRule {
  return {
    ...scalar(returns, parameters, (args) => anyNullable(args) || mayFail(args)),
    strict: Infinity,
  };
}

/** NULL exactly when an argument is. */
export function strict(returns: Returns, ...parameters: Parameters): FunctionRule {
  return partial(returns, parameters, () => false);
}

/** An aggregate that has a value even for no rows, as `count` does. */
export function totalAggregate(returns: Returns, ...parameters: Parameters): FunctionRule {
  return { ...total(returns, ...parameters), kind: 'aggregate' };
}

/** An aggregate that is NULL when it meets no value, as `sum` is. */
export function aggregate(returns: Returns, ...parameters: Parameters): FunctionRule {
  return {
    kind: 'aggregate',
    parameters,
    strict: 0,
    result: (args, hasRows) => ({
      type: typeOf(returns, args),
      nullable: !hasRows || anyNullable(args.slice(0, 1)),
    }),
  };
}

/** A function that returns one of the values that `choices` lists, and so keeps their types. */
export function choosing(
  kind: FunctionRule['kind'],
  parameters: Parameters,
  choices: (
    args: readonly InferredValue[],
    hasRows: boolean,
  ) => readonly (InferredValue | undefined)[],
): FunctionRule {
  return {
    kind,
    parameters,
    strict: 0,
    result: (args, hasRows) => oneOf(choices(args, hasRows).map((value) => value ?? NULL)),
  };
}

/** The type of a sum or product: an integer if all operands are, and a `bigint` if any is. */
export function arithmetic(args: readonly InferredValue[]): ValueType {
  if (!args.every(({ type }) => isInteger(type))) return NUMBER;
  return args.some(({ type }) => type.kind === 'bigint') ? BIGINT : INTEGER;
}

const ofFirstRow = (kind: FunctionRule['kind']): FunctionRule =>
  choosing(kind, ['alike'], ([value], hasRows) => (hasRows ? [value] : [value, NULL]));
const ranking = (type: ValueType): FunctionRule => ({ ...total(type, INTEGER), kind: 'window' });

/** What the SQL standard defines, and both dialects do alike. */
export const STANDARD_RULES: Rules = {
  count: {
    ...totalAggregate(INTEGER),
    result: (args, hasRows) => ({
      type: INTEGER,
      nullable: false,
      nonZero: hasRows && !anyNullable(args),
    }),
  },
  ...named('min max', ofFirstRow('aggregate')),
  nullif: { ...choosing('scalar', ['alike'], ([value]) => [value, NULL]), strict: 1 },
  ...named('row_number rank dense_rank ntile', ranking(INTEGER)),
  ...named('percent_rank cume_dist', ranking(NUMBER)),
  ...named('first_value last_value', ofFirstRow('window')),
  nth_value: choosing('window', ['alike', INTEGER], ([value]) => [value, NULL]),
  ...named(
    'lag lead',
    choosing('window', ['alike', INTEGER, 'alike'], ([value, offset, otherwise]) =>
      offset?.nullable ? [value, otherwise, NULL] : [value, otherwise],
    ),
  ),
};
