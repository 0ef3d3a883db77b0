import type { ValueType } from '../../ir/database.js';
import type { FunctionRule } from '../infer/dialect.js';
import { named, type Rules } from '../infer/function-rules.js';
import { oneOf, type InferredValue } from '../infer/value.js';
import { BOOLEAN, isNothing, NOTHING, UNKNOWN } from '../infer/value-types.js';

export const ANY_VALUE: InferredValue = { type: UNKNOWN, nullable: true };

/**
 * The index under which inference tracks an array parameter's items, as if they were a separate
 * placeholder.
 */
export function itemsIndex(placeholder: number): number {
  return -1 - placeholder;
}

/** An item of the array, at any depth. */
export function itemOf({ type, flows = [] }: InferredValue = ANY_VALUE): InferredValue {
  const own = flows.map(({ index, as }) => ({
    index: as === 'part' ? index : itemsIndex(index),
    as,
  }));
  if (isNothing(type)) return { type: NOTHING, nullable: false, flows: own };
  if (type.kind !== 'array') return { ...ANY_VALUE, flows: own };
  if (type.item.kind === 'array') return itemOf({ type: type.item, nullable: false, flows });
  return { type: type.item, nullable: type.nullableItems, flows: own };
}

function arrayOf({ type, nullable }: InferredValue = ANY_VALUE): ValueType {
  return { kind: 'array', item: type, nullableItems: nullable };
}

export function rule(
  result: FunctionRule['result'],
  kind: FunctionRule['kind'] = 'scalar',
): FunctionRule {
  return { kind, parameters: [], strict: 0, result };
}

export const ARRAY_RULES: Rules = {
  'array of': rule((items) => ({ type: arrayOf(oneOf(items)), nullable: false })),
  'array of rows': rule(([item]) => ({ type: arrayOf(item), nullable: false }), 'aggregate'),
  'item at': {
    ...rule(([array]) => ({ type: itemOf(array).type, nullable: true })),
    volatile: true,
  },
  'slice of': {
    ...rule((args) => ({
      type: args[0]?.type ?? UNKNOWN,
      nullable: args.some(({ nullable }) => nullable),
    })),
    volatile: true,
  },
  'matches any': {
    ...rule((args) => ({ type: BOOLEAN, nullable: args.some(({ nullable }) => nullable) })),
    strictWhenTrue: true,
    volatile: true,
  },
  // Even a function that takes NULL arguments gives NULL for a NULL in place of their array.
  'with variadic': rule(([result = ANY_VALUE, array]) => ({
    type: result.type.kind === 'json' ? UNKNOWN : result.type,
    nullable: result.nullable || array?.nullable !== false,
  })),
  array_replace: rule(([array = ANY_VALUE, , item = ANY_VALUE]) => ({
    type: withItems(array.type, item),
    nullable: array.nullable,
  })),
  'any item': rule(([array = ANY_VALUE]) => {
    const item = itemOf(array);
    return { ...item, name: array.name, nullable: item.nullable || array.nullable };
  }),
  unnest: { ...rule(([array]) => itemOf(array)), volatile: true },
  array_agg: rule(([item], hasRows) => ({ type: arrayOf(item), nullable: !hasRows }), 'aggregate'),
  array_remove: rule(([{ type, nullable } = ANY_VALUE, removed]) => {
    const removesNulls = removed?.nullable === true && isNothing(removed.type);
    return {
      type: type.kind === 'array' && removesNulls ? { ...type, nullableItems: false } : type,
      nullable,
    };
  }),
  array_cat: rule((arrays) => ({
    type: oneOf(arrays).type,
    nullable: arrays.every(({ nullable }) => nullable),
  })),
  array_append: rule(([array, item = ANY_VALUE]) => joined(array, item)),
  array_prepend: rule(([item = ANY_VALUE, array]) => joined(array, item)),
  ...named(
    'array_sort array_reverse trim_array array_shuffle array_sample',
    rule((args) => ({
      type: args[0]?.type ?? UNKNOWN,
      nullable: args.some(({ nullable }) => nullable),
    })),
  ),
};

function joined(array: InferredValue | undefined, item: InferredValue): InferredValue {
  return { type: arrayOf(oneOf([itemOf(array), item])), nullable: false };
}

/** An array of the same dimensions, some of whose items are replaced by `item`. */
function withItems(type: ValueType, item: InferredValue): ValueType {
  if (type.kind !== 'array') return UNKNOWN;
  if (type.item.kind === 'array') return { ...type, item: withItems(type.item, item) };
  return arrayOf(oneOf([{ type: type.item, nullable: type.nullableItems }, item]));
}
