import type { Adapter } from '../values/adapter.js';
import { parseDate } from '../values/parse-date.js';
import { messageOf } from '../values/thrown.js';
import { DatabaseError } from './database-error.js';
import { preciseIso } from './microseconds.js';
import { decodeText } from '../values/text.js';

/** Anything that SQLite can hold, other than NULL. */
export type SqlValue = string | number | bigint | Uint8Array;

/** The value itself stays out of the message, as it may be a secret. */
function refuse(stored: unknown, column: string, expected: string): never {
  let found = 'another value';
  if (stored == null) found = 'NULL';
  else if (typeof stored === 'string') found = 'text';
  else if (typeof stored === 'bigint') found = 'an integer past 2^53';
  else if (stored instanceof Uint8Array) found = 'a blob';
  else if (typeof stored === 'number') {
    found = Math.abs(stored) > Number.MAX_SAFE_INTEGER ? 'a number past 2^53' : 'a number';
  }
  throw new DatabaseError('decode', `column "${column}" holds ${found} that is not ${expected}.`);
}

export function text(stored: unknown, column: string): string {
  return typeof stored === 'string' ? stored : refuse(stored, column, 'a string');
}

export function real(stored: unknown, column: string): number {
  return Number.isFinite(stored) ? (stored as number) : refuse(stored, column, 'a finite number');
}

/** Some engines round a large integer before Tenon sees it, so its size has to give it away. */
export function integer(stored: unknown, column: string): number {
  const value = typeof stored === 'bigint' ? Number(stored) : stored;
  return typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER
    ? value
    : refuse(stored, column, 'a safe number');
}

export function bigint(stored: unknown, column: string): bigint {
  if (typeof stored === 'bigint') return stored;
  const isExact =
    typeof stored === 'string' ? /^-?\d+$/.test(stored) : Number.isSafeInteger(stored);
  return isExact ? BigInt(stored as string | number) : refuse(stored, column, 'an exact integer');
}

export function boolean(stored: unknown, column: string): boolean {
  if (typeof stored === 'number') return stored !== 0;
  if (stored === '0' || stored === '1') return stored === '1';
  return typeof stored === 'boolean' ? stored : refuse(stored, column, 'a boolean');
}

export function bytes(stored: unknown, column: string): Uint8Array {
  return stored instanceof Uint8Array ? stored : refuse(stored, column, 'a Uint8Array');
}

/** Reads epoch milliseconds or ISO text. Text with no zone is UTC, as `CURRENT_TIMESTAMP` is. */
export function date(stored: unknown, column: string): Date {
  return parseDate(stored) ?? refuse(stored, column, 'a date');
}

/** A PostgreSQL timestamp as ISO text in UTC. It always has six decimals, so that texts sort as times do. */
export function instant(stored: unknown, column: string): string {
  return preciseIso(date(stored, column)).replace(/(\.\d{3})Z/, '$1000Z');
}

/** The caller asserts the shape: only the syntax is checked. */
export function json(stored: unknown, column: string): unknown {
  // A column with numeric affinity stores the JSON text `1` as a number.
  if (typeof stored === 'number') return stored;
  try {
    return JSON.parse(stored instanceof Uint8Array ? decodeText(stored) : text(stored, column));
  } catch {
    return refuse(stored, column, 'JSON');
  }
}

export function oneOf<const Value>(stored: unknown, column: string, values: Value[]): Value {
  return values.includes(stored as Value)
    ? (stored as Value)
    : refuse(stored, column, `one of ${JSON.stringify(values)}`);
}

export function value(stored: unknown, column: string): SqlValue {
  return stored == null ? refuse(stored, column, 'a value') : (stored as SqlValue);
}

/** A PostgreSQL value of a type that only its adapter knows. */
export function native(stored: unknown, column: string): never {
  return value(stored, column) as never;
}

export function array<Item>(
  stored: unknown,
  column: string,
  decodeItem: (item: unknown) => Item,
): Item[] {
  return Array.isArray(stored) ? stored.map(decodeItem) : refuse(stored, column, 'an array');
}

/** The first decoder's result that fits. */
export function either<Decoders extends ((stored: unknown, column: string) => unknown)[]>(
  stored: unknown,
  column: string,
  ...decoders: Decoders
): ReturnType<Decoders[number]> {
  for (const decoder of decoders) {
    try {
      return decoder(stored, column) as ReturnType<Decoders[number]>;
    } catch {
      continue;
    }
  }
  return refuse(stored, column, 'of its type');
}

export function custom<Value, Stored>(
  stored: NoInfer<Stored>,
  column: string,
  adapter: Pick<Adapter<Value, Stored>, 'decode'>,
): Value {
  try {
    return adapter.decode(stored);
  } catch (error) {
    const message = `the adapter of column "${column}" failed: ${messageOf(error)}`;
    throw new DatabaseError('decode', message, undefined, error);
  }
}
