import type { TypedValue, ValueType } from '../../generators/ir/database.js';

/** Whether a value that better-sqlite3 read, with integers as bigints, is of the type. */
export function fits(value: unknown, { type, nullable }: TypedValue): boolean {
  return value === null ? nullable : isOf(value, type);
}

function isOf(value: unknown, type: ValueType): boolean {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  switch (type.kind) {
    case 'string':
    case 'json':
      return typeof value === 'string';
    case 'number':
      return isNumber;
    case 'bigint':
      // SQLite turns an integer that overflows into a real.
      return isNumber && Number.isInteger(Number(value));
    case 'boolean':
      return isNumber && Number.isInteger(Number(value));
    case 'bytes':
      return value instanceof Uint8Array;
    case 'literals':
      return type.values.includes(isNumber ? Number(value) : (value as string));
    case 'date':
    case 'custom':
      return type.storage === 'text' ? typeof value === 'string' : isNumber;
    case 'union':
      return type.members.some((member) => isOf(value, member));
    default:
      return type.kind === 'unknown';
  }
}
