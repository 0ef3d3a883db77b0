// Reads JSON that a statement has built. Containers are taken apart here. Each value in them is
// turned into what a driver would give for it, so that the decoders of `fromSql` apply as to a column.
import { parseDate } from '../values/parse-date.js';
import { DatabaseError } from './database-error.js';
import { keepMicroseconds } from './microseconds.js';

type Fields = Readonly<Record<string, unknown>>;

/** While parsing, a number that JavaScript would not write back the same is `{ [DIGITS]: text }`. */
const DIGITS = '\u0000digits';
const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

function digitsOf(value: unknown): string | undefined {
  return typeof value === 'object'
    ? ((value as Fields | null)?.[DIGITS] as string | undefined)
    : undefined;
}

/** An inner container may be text too, as SQLite forgets that it is JSON across a subquery. */
function container(stored: unknown, column: string, isList: boolean): unknown {
  let value = stored;
  try {
    if (typeof stored === 'string') {
      value = JSON.parse(
        stored.replace(STRING_OR_NUMBER, (token) =>
          token[0] === '"' || String(Number(token)) === token
            ? token
            : JSON.stringify({ [DIGITS]: token }),
        ),
      );
    }
  } catch {
    // It is refused below.
  }
  if (typeof value === 'object' && value !== null && Array.isArray(value) === isList) return value;
  throw new DatabaseError(
    'decode',
    `column "${column}" does not hold a JSON ${isList ? 'array' : 'object'}.`,
  );
}

export function object<Value>(
  stored: unknown,
  column: string,
  decode: (fields: Fields) => Value,
): Value {
  return decode(container(stored, column, false) as Fields);
}

export function tuple<Value>(
  stored: unknown,
  column: string,
  decode: (items: readonly unknown[]) => Value,
): Value {
  return decode(container(stored, column, true) as unknown[]);
}

export function list<Item>(
  stored: unknown,
  column: string,
  decode: (item: unknown) => Item,
): Item[] {
  return (container(stored, column, true) as unknown[]).map(decode);
}

export function record<Item>(
  stored: unknown,
  column: string,
  decode: (item: unknown) => Item,
): Record<string, Item> {
  const entries = Object.entries(container(stored, column, false) as Fields);
  return Object.fromEntries(entries.map(([key, item]) => [key, decode(item)]));
}

/** As `JSON.parse` gives it. */
export function plain(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(plain);
  const digits = digitsOf(value);
  if (digits !== undefined) return Number(digits);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, plain(item)]));
}

/** A `numeric` keeps every digit. */
export function text(value: unknown): unknown {
  if (typeof value === 'string' || value == null) return value;
  return digitsOf(value) ?? JSON.stringify(plain(value));
}

/** An integer that a number cannot hold is a `bigint`. */
export function scalar(value: unknown): unknown {
  const digits = digitsOf(value) ?? (typeof value === 'number' ? String(value) : '');
  return /^-?\d+$/.test(digits) && !Number.isSafeInteger(Number(digits))
    ? BigInt(digits)
    : plain(value);
}

export function timestamp(value: unknown): unknown {
  const date = typeof value === 'string' ? parseDate(value) : undefined;
  return date ? keepMicroseconds(date, value as string) : value;
}

export function bytes(value: unknown): unknown {
  if (typeof value !== 'string' || !value.startsWith('\\x')) return value;
  return Uint8Array.from(value.slice(2).match(/../g) ?? [], (pair) => parseInt(pair, 16));
}

/** A PostgreSQL array. */
export function items(value: unknown, convert: (item: unknown) => unknown): unknown {
  return Array.isArray(value) ? value.map(convert) : value;
}
