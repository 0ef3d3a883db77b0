import type { Schema } from '../../ir/openapi.js';
import type { Literal } from './keywords.js';

export const NEVER: Schema = { kind: 'union', members: [] };
export const UNKNOWN: Schema = { kind: 'unknown' };

export function isNever(schema: Schema): boolean {
  return schema.kind === 'union' && schema.members.length === 0;
}

export function nullableOf(inner: Schema): Schema {
  return inner.kind === 'nullable' || inner.kind === 'unknown'
    ? inner
    : { kind: 'nullable', inner };
}

/** The flattest schema that allows what any member does, with all literals in one enum. */
export function unionOf(schemas: readonly Schema[]): Schema {
  const [only] = schemas;
  if (only !== undefined && schemas.length === 1) return only;
  const members = new Map<unknown, Schema>();
  const literals = new Set<Literal>();
  let isNullable = false;

  function add(schema: Schema): void {
    if (schema.kind === 'union') {
      schema.members.forEach(add);
    } else if (schema.kind === 'nullable') {
      isNullable = true;
      add(schema.inner);
    } else if (schema.kind === 'enum') {
      for (const value of schema.values) literals.add(value);
      members.set('enum', schema);
    } else {
      const key = identityOf(schema);
      const twin = members.get(key);
      members.set(key, twin === undefined ? schema : widest(twin, schema));
    }
  }

  schemas.forEach(add);
  if (members.has('unknown')) return UNKNOWN;
  if (members.has('enum')) members.set('enum', { kind: 'enum', values: [...literals] });
  const [first, ...others] = members.values();
  const union: Schema =
    first !== undefined && others.length === 0
      ? first
      : { kind: 'union', members: [...members.values()] };
  return isNullable ? nullableOf(union) : union;
}

/** Equal for schemas that print as the same type. */
function identityOf(schema: Schema): unknown {
  if (schema.kind === 'ref') return `#${schema.name}`;
  if (schema.kind === 'list' && schema.item.kind === 'ref' && schema.checks === undefined) {
    return `[]${schema.item.name}`;
  }
  return schema.kind === 'object' || schema.kind === 'list' ? schema : schema.kind;
}

function widest(left: Schema, right: Schema): Schema {
  if (left === right || JSON.stringify(left) === JSON.stringify(right)) return left;
  if (left.kind === 'string') return { kind: 'string' };
  if (left.kind !== 'number' || right.kind !== 'number') return left;
  return { kind: 'number', integer: left.integer && right.integer };
}
