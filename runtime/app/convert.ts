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
  const integer = Number(value);
  const isExact = Number.isSafeInteger(integer) && String(integer) === String(value);
  return isExact ? integer : refuse(field, 'is not an integer that a number can hold');
}

export function toBigint(value: string | number, field: string): bigint {
  return /^-?\d+$/.test(String(value)) ? BigInt(value) : refuse(field, 'is not an integer');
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
