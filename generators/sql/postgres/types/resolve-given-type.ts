import type { Storage, TypedValue, ValueType } from '../../../ir/database.js';
import {
  resolveType,
  storageOf,
  TypeMismatch,
  type TypeContext,
  type UnknownType,
} from '../../types/resolve-type.js';
import { isHeldAs } from './type-map.js';

const ARRAY = /^(?:readonly\s+)?(.*)\[\](\s*\|\s*null)?$/s;

/**
 * Resolves a type that the user wrote, after `AS` or in a comment, for a value that PostgreSQL has
 * already typed.
 */
export function resolveGivenType(
  text: string,
  inferred: ValueType,
  context: Omit<TypeContext, 'storage'>,
): TypedValue | UnknownType | TypeMismatch {
  const held = heldType(inferred);
  const [, itemText, orNull] = ARRAY.exec(text.trim()) ?? [];
  if (itemText !== undefined && held.kind === 'array') {
    const item = resolveGivenType(itemText.replace(/^\((.*)\)$/s, '$1'), held.item, context);
    if (item instanceof Error) return item;
    const type: ValueType = { kind: 'array', item: item.type, nullableItems: item.nullable };
    return { type, nullable: orNull !== undefined };
  }
  if (itemText !== undefined) return mismatch(text, held);
  const typed = resolveType(text, { ...context, storage: storageIn(held) });
  if (typed instanceof Error) return typed;
  const type = placedIn(typed.type, held);
  return isHeldAs(type, held) ? { ...typed, type } : mismatch(text, held);
}

/** What the driver gives for a value, whatever type the user has given to its column. */
function heldType(type: ValueType): ValueType {
  if (type.kind === 'custom') return type.stored ?? type;
  if (type.kind === 'string' && type.instant) return { kind: 'date', storage: 'native' };
  if (type.kind === 'json')
    return type.native ? { kind: 'json', native: true } : { kind: 'string' };
  if (type.kind === 'date' && type.storage === 'text') return { kind: 'string' };
  if (type.kind !== 'literals') return type;
  return typeof type.values[0] === 'number' ? { kind: 'number', integer: true } : type;
}

function storageIn(held: ValueType): Storage {
  return /^(string|literals|number|bytes)$/.test(held.kind) ? storageOf(held) : 'native';
}

export function adapterOver(
  held: ValueType,
  adapter: (ValueType & { kind: 'custom' })['adapter'],
): ValueType {
  return { kind: 'custom', adapter, storage: storageIn(held), stored: held };
}

function placedIn(type: ValueType, held: ValueType): ValueType {
  if (type.kind === 'custom') return adapterOver(held, type.adapter);
  if (type.kind === 'string' && held.kind === 'date') return { kind: 'string', instant: true };
  if (type.kind === 'json' && held.kind === 'json') return { ...type, native: true };
  if (type.kind === 'number' && held.kind === 'bigint') return { kind: 'number', integer: true };
  // These types add nothing to the known one. Users write them only to add `| null`.
  const isWider = type.kind === 'unknown' || (type.kind === 'string' && held.kind === 'literals');
  return isWider || (type.kind === 'number' && held.kind === 'number') ? held : type;
}

const SPOKEN: Partial<Record<ValueType['kind'], string>> = {
  literals: 'one of a set of strings',
  bytes: 'a `Uint8Array`',
  date: 'a `Date`',
  json: 'JSON',
  array: 'an array',
};

function mismatch(text: string, held: ValueType): TypeMismatch {
  const spoken = SPOKEN[held.kind] ?? `a \`${held.kind}\``;
  return new TypeMismatch(`PostgreSQL gives ${spoken} here, which cannot be read as \`${text}\`.`);
}
