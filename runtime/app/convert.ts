import { ApiError } from '../transport/api-error.js';
import { parseDate } from '../values/parse-date.js';

/** The value stays out of the message, as it may be a secret. */
function refuse(field: string, problem: string): never {
  throw new ApiError('decode', `The field \`${field}\` ${problem}.`, { path: field.split('.') });
}

export function missing(field: string): never {
  return refuse(field, 'is null or absent, but is required');
}

export function toInteger(value: string | number | bigint, field: string): number {
  const integer = typeof value === 'object' ? NaN : Number(value);
  const isExact = Number.isSafeInteger(integer) && String(integer) === String(value);
  return isExact ? integer : refuse(field, 'is not an integer that a number can hold');
}

export function toBigint(value: string | number, field: string): bigint {
  return /^-?\d+$/.test(toText(value, field)) ? BigInt(value) : refuse(field, 'is not an integer');
}

/** An id's digits. A number beyond 2^53 was rounded when it was parsed, so they are unknown. */
export function toText(value: string | number | bigint, field: string): string {
  const isRounded = typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER;
  return isRounded
    ? refuse(field, 'is too large to have been read exactly')
    : toDecimal(value, field);
}

/** A number as text. `String` alone turns null into "null". */
export function toDecimal(value: string | number | bigint, field: string): string {
  if (value == null) return missing(field);
  const isNumber = typeof value === 'string' || typeof value === 'bigint' || Number.isFinite(value);
  return isNumber ? String(value) : refuse(field, 'is not a number');
}

/** Reads a decimal's digits. `Number` alone turns null and empty text into 0. */
export function toNumber(value: string, field: string): number {
  const number = /^[+-]?\.?\d[\d.e+-]*$/i.test(String(value)) ? Number(value) : NaN;
  return Number.isFinite(number) ? number : refuse(field, 'is not a number');
}

export function toBit(value: boolean, field: string): number {
  const isBit = ([true, false, 0, 1] as unknown[]).includes(value);
  return isBit ? Number(value) : refuse(field, 'is not a boolean');
}

/** A copy. Spreading alone turns text into a list of its characters. */
export function toList<Item>(value: readonly Item[], field: string): Item[] {
  return Array.isArray(value) ? [...(value as Item[])] : refuse(field, 'is not a list');
}

/** Reads epoch milliseconds or ISO text. Text with no zone is UTC, whatever the device's zone. */
export function toDate(value: string | number, field: string): Date {
  return parseDate(value) ?? refuse(field, 'is not a date');
}

/** The value as it will come back from a JSON column: dates and bigints as text. */
export function toJson(value: unknown): unknown {
  const text = JSON.stringify(value, (_, item: unknown) =>
    typeof item === 'bigint' ? String(item) : item,
  );
  return JSON.parse(text ?? 'null');
}

export function lookUp<const Target>(
  value: unknown,
  field: string,
  pairs: readonly (readonly [unknown, Target])[],
): Target {
  const pair = pairs.find(([source]) => source === value);
  return pair ? pair[1] : refuse(field, 'has a value that the model has no place for');
}

/** A primitive as the branded type or `enum` that its place asks for. The build has checked it. */
export function brand<Branded>(value: string | number | bigint): Branded {
  return value as Branded;
}
