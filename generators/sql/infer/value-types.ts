import type { Storage, ValueType } from '../../ir/database.js';

export const STRING: ValueType = { kind: 'string' };
export const INTEGER: ValueType = { kind: 'number', integer: true };
export const NUMBER: ValueType = { kind: 'number', integer: false };
export const BOOLEAN: ValueType = { kind: 'boolean' };
export const BIGINT: ValueType = { kind: 'bigint' };
export const BYTES: ValueType = { kind: 'bytes' };
export const UNKNOWN: ValueType = { kind: 'unknown' };
export const STRING_OR_NUMBER: ValueType = { kind: 'union', members: [STRING, NUMBER] };
/** The type of NULL, and of a parameter whose type is not yet known. */
export const NOTHING: ValueType = { kind: 'union', members: [] };

const STORED: Record<Storage, ValueType> = {
  integer: INTEGER,
  real: NUMBER,
  text: STRING,
  blob: BYTES,
  native: UNKNOWN,
};

export function isNothing(type: ValueType): boolean {
  return type.kind === 'union' && type.members.length === 0;
}

export function isSameType(a: ValueType, b: ValueType): boolean {
  // One decoder reads a `bigint` from text and from an integer.
  if (a.kind === 'bigint') return b.kind === 'bigint';
  return a === b || JSON.stringify(a) === JSON.stringify(b);
}

/** The type as the database holds it, without any conversion. */
export function storedType(type: ValueType): ValueType {
  switch (type.kind) {
    case 'boolean':
    case 'bigint':
      return INTEGER;
    case 'date':
    case 'custom':
      return STORED[type.storage];
    case 'json':
      return STRING;
    case 'array':
      return UNKNOWN;
    default:
      return type;
  }
}

export function typeOfConstant(value: string | number): ValueType {
  if (typeof value === 'string') return STRING;
  return Number.isInteger(value) ? INTEGER : NUMBER;
}

/** The kinds of plain value that the database may hold for the type. */
export function storedKinds(type: ValueType): ValueType['kind'][] {
  const stored = storedType(type);
  if (stored.kind === 'union') return stored.members.flatMap(storedKinds);
  if (stored.kind === 'literals') return stored.values.map((value) => typeOfConstant(value).kind);
  return stored.kind === 'unknown' ? ['string', 'number', 'bytes'] : [stored.kind];
}

export function isNumeric(type: ValueType): boolean {
  return storedKinds(type).every((kind) => kind === 'number');
}

export function isInteger(type: ValueType): boolean {
  return isSameType(storedType(type), INTEGER) || isNothing(type);
}

export function literalsOf(values: readonly (string | number)[]): ValueType {
  return { kind: 'literals', values: [...new Set(values)] };
}

/** The narrowest type that holds both. A conversion survives only when both have it. */
export function unionOf(a: ValueType, b: ValueType): ValueType {
  if (isNothing(b) || isSameType(a, b)) return a;
  if (isNothing(a)) return b;
  if (a.kind === 'json' && b.kind === 'json')
    return holdsEmpty(a, b) ? a : holdsEmpty(b, a) ? b : { kind: 'json' };
  if (a.kind === 'bigint' && isInteger(b)) return a;
  if (b.kind === 'bigint' && isInteger(a)) return b;
  if (a.kind === 'array' && b.kind === 'array') {
    return {
      ...a,
      item: unionOf(a.item, b.item),
      nullableItems: a.nullableItems || b.nullableItems,
    };
  }

  const all = [a, b]
    .map(storedType)
    .flatMap((type) => (type.kind === 'union' ? type.members : type));
  const has = (kind: ValueType['kind']): boolean => all.some((type) => type.kind === kind);
  if (has('unknown')) return UNKNOWN;
  const values = all.flatMap((type) => (type.kind === 'literals' ? type.values : []));
  const literals = values.filter((value) => !has(typeOfConstant(value).kind));
  const hasFraction = [...all, ...values.map(typeOfConstant)].some((type) =>
    isSameType(type, NUMBER),
  );
  const members = [
    ...(literals.length > 0 ? [literalsOf(literals)] : []),
    ...(has('string') ? [STRING] : []),
    ...(has('number') ? [hasFraction ? NUMBER : INTEGER] : []),
    ...(has('bytes') ? [BYTES] : []),
  ];
  return members.length === 1 && members[0] ? members[0] : { kind: 'union', members };
}

type Json = Extract<ValueType, { kind: 'json' }>;

/** Whether `other` is the empty value of a list or a record, as in `coalesce(json_agg(…), json_build_array())`. */
function holdsEmpty({ built }: Json, { built: other }: Json): boolean {
  if (built?.kind === 'list') return other?.kind === 'tuple' && other.items.length === 0;
  return built?.kind === 'record' && other?.kind === 'object' && other.fields.length === 0;
}
