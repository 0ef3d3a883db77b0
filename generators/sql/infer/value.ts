import type { ValueType } from '../../ir/database.js';
import { causesOf, type NullCause } from './null-cause.js';
import {
  isNothing,
  isSameType,
  literalsOf,
  NOTHING,
  storedKinds,
  storedType,
  typeOfConstant,
  unionOf,
  UNKNOWN,
} from './value-types.js';

/** What inference knows about an expression: its type, its nullability and where it came from. */
export interface InferredValue {
  readonly type: ValueType;
  readonly nullable: boolean;
  /** Why it may be NULL, as far as that is known. It means nothing unless `nullable`. */
  readonly nullCauses?: readonly NullCause[] | undefined;
  /** Every non-null value that it can have, when they all are literals in the text. */
  readonly constants?: readonly (string | number)[] | undefined;
  /** It is a number, and never 0, so dividing by it is safe. */
  readonly nonZero?: boolean | undefined;
  /**
   * The name of the column that it comes from. A parameter that is compared with it takes this
   * name.
   */
  readonly name?: string | undefined;
  /** The placeholders that it is made from. */
  readonly flows?: readonly Flow[] | undefined;
  /** The parts of a row value. */
  readonly items?: readonly InferredValue[] | undefined;
  /** The construct that inference does not support, if that is why the type is unknown. */
  readonly unknownCause?: string | undefined;
}

export interface Flow {
  readonly index: number;
  /**
   * How the value relates to the placeholder. From closest to furthest: it is the placeholder, it
   * may be, it is NULL exactly when the placeholder is (as with a cast), or it is only computed
   * from it.
   */
  readonly as: (typeof CLOSENESS)[number];
}

const CLOSENESS = ['itself', 'choice', 'cast', 'part'] as const;

export const NULL: InferredValue = { type: NOTHING, nullable: true };

/** A nullable value of unknown type. `what` completes "Tenon cannot follow …". */
export function unknownValue(what: string): InferredValue {
  return {
    type: UNKNOWN,
    nullable: true,
    unknownCause: what,
    nullCauses: [{ kind: 'unknown', what }],
  };
}

/** The parts of a row value, or the value alone. */
export function partsOf(value: InferredValue): readonly InferredValue[] {
  return value.items ?? [value];
}

export function rowOf(items: readonly InferredValue[]): InferredValue {
  const [only] = items;
  if (only !== undefined && items.length === 1) return only;
  return { type: UNKNOWN, nullable: items.some(({ nullable }) => nullable), items };
}

/** A value that is any one of these. */
export function oneOf(values: readonly InferredValue[]): InferredValue {
  // Literals go last, since what they become depends on the type that they join.
  const isLiteral = ({ type, constants }: InferredValue): boolean =>
    !!constants && type.kind !== 'boolean';
  const typed = values.filter(({ type }) => !isNothing(type));
  const base = typed.reduce((all, v) => (isLiteral(v) ? all : unionOf(all, v.type)), NOTHING);
  const literals = typed.filter(isLiteral);
  const constants = literals.flatMap((value) => value.constants ?? []);
  const allConstant = typed.every((value) => value.constants !== undefined);
  return {
    type: withConstants(base, constants) ?? literals.reduce((all, v) => unionOf(all, v.type), base),
    nullable: values.some(({ nullable }) => nullable),
    constants:
      allConstant && typed.length > 0
        ? [...new Set(typed.flatMap((value) => value.constants ?? []))]
        : undefined,
    ...origins(values, 'choice'),
  };
}

/** What a computed value inherits from its operands. */
export function origins(
  values: readonly InferredValue[],
  as: Flow['as'],
): Pick<InferredValue, 'name' | 'flows' | 'unknownCause' | 'nullCauses'> {
  const flows = new Map<number, Flow>();
  for (const { index, as: before } of values.flatMap((value) => value.flows ?? [])) {
    flows.set(index, {
      index,
      as: CLOSENESS.indexOf(before) > CLOSENESS.indexOf(as) ? before : as,
    });
  }
  return {
    name: values.find(({ name }) => name !== undefined)?.name,
    flows: [...flows.values()],
    unknownCause: values.find(({ unknownCause }) => unknownCause !== undefined)?.unknownCause,
    nullCauses: causesOf(values),
  };
}

/** Widens the type to include these literals, if that is possible without changing its kind. */
export function withConstants(
  type: ValueType,
  constants: readonly (string | number)[],
): ValueType | undefined {
  if (type.kind === 'literals') return literalsOf([...type.values, ...constants]);
  return constants.every((constant) => canHold(type, constant)) ? type : undefined;
}

function canHold(type: ValueType, constant: string | number): boolean {
  const own = typeOfConstant(constant);
  switch (type.kind) {
    case 'boolean':
      return constant === 0 || constant === 1;
    case 'array':
      return constant === '{}';
    case 'json':
      if (type.built && type.built.kind !== 'any')
        return (
          (constant === '[]' && type.built.kind === 'list') ||
          (constant === '{}' && type.built.kind === 'record')
        );
      // With a type of its own, only an empty collection of the right sort is sure to fit.
      if (type.of === undefined) return typeof constant === 'string' && isJson(constant);
      return constant === (type.of.kind === 'list' ? '[]' : '{}');
    case 'date':
      if (typeof constant === 'number')
        return type.storage !== 'text' && Math.abs(constant) <= 864e13;
      return (
        type.storage === 'text' && /^\d{4}-\d\d-\d\d/.test(constant) && !isNaN(Date.parse(constant))
      );
    case 'custom':
      return (
        storedKinds(type).includes(own.kind) &&
        isSameType(unionOf(storedType(type), own), storedType(type))
      );
    default:
      return false;
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
