import type { ValueType } from '../../../ir/database.js';
import {
  BIGINT,
  BOOLEAN,
  BYTES,
  INTEGER,
  isSameType,
  literalsOf,
  NOTHING,
  NUMBER,
  STRING,
  UNKNOWN,
} from '../../infer/value-types.js';
import { narrowedByChecks } from './check-rules.js';
import type { Parse } from '../nodes.js';
import { qualified, type StoredType } from '../schema/stored-catalog.js';

export const JSON_VALUE: ValueType = { kind: 'json', native: true };
const INSTANT: ValueType = { kind: 'date', storage: 'native' };

/**
 * The built-in types, as the driver returns them. Any other type is read as text, which loses
 * nothing.
 */
const BUILT_IN = new Map<string, ValueType>([
  ['bool', BOOLEAN],
  ['int2', INTEGER],
  ['int4', INTEGER],
  ['oid', INTEGER],
  ['int8', BIGINT],
  ['float4', NUMBER],
  ['float8', NUMBER],
  ['bytea', BYTES],
  ['json', JSON_VALUE],
  ['jsonb', JSON_VALUE],
  ['timestamp', INSTANT],
  ['timestamptz', INSTANT],
]);

/** For suggesting what a mistyped type was meant to be. */
const OTHER_NAMES =
  'text varchar uuid numeric decimal date time interval integer smallint bigint serial bigserial boolean real'.split(
    ' ',
  );

export const COMMON_TYPE_NAMES: readonly string[] = [...BUILT_IN.keys(), ...OTHER_NAMES];

/** The types in which a value that equals a literal is also spelled like it. */
const EXACT = /^(text|varchar|int2|int4)$/;

/** Maps PostgreSQL's types to TypeScript's. */
export class TypeMap {
  readonly #types: ReadonlyMap<string, StoredType>;
  readonly #parse: Parse;

  constructor(types: readonly StoredType[], parse: Parse) {
    this.#types = new Map(types.map((type) => [type.name, type]));
    this.#parse = parse;
  }

  get names(): string[] {
    return [...this.#types.keys(), ...COMMON_TYPE_NAMES];
  }

  /** Whether an extension's type, such as `citext`, is in a schema that is not on the search path. */
  hasExtensionTypeOutside(searchPath: readonly string[]): boolean {
    return [...this.#types.values()].some(
      ({ kind, name }) =>
        kind === 'other' && name.includes('.') && !searchPath.includes(name.replace(/\..*/s, '')),
    );
  }

  /** The catalog's name for a type that a statement names without its schema. */
  resolve(name: string, searchPath: readonly string[]): string {
    const bare = name.replace(/\[\]$/, '');
    const found = searchPath
      .map((schema) => qualified(schema, bare))
      .find((one) => this.#types.has(one));
    return found === undefined ? name : found + name.slice(bare.length);
  }

  /** The type of a result. An outer join can put NULL into an array even of a NOT NULL domain. */
  resultType(name: string): ValueType {
    const type = this.valueType(name);
    return type.kind === 'array' && name.endsWith('[]') ? { ...type, nullableItems: true } : type;
  }

  /** The type followed by its base types, if it is a domain. */
  chain(name: string): (StoredType | { name: string; kind?: undefined })[] {
    const type = this.#types.get(name);
    return type?.base ? [type, ...this.chain(type.base)] : [type ?? { name }];
  }

  isNotNull(name: string): boolean {
    return this.chain(name).some((type) => type.kind && type.notNull);
  }

  hasParts(name: string): boolean {
    const base = this.chain(name).at(-1) ?? { name };
    if (base.name.endsWith('[]')) return this.hasParts(base.name.slice(0, -2));
    return base.kind
      ? base.kind === 'range' || base.kind === 'composite'
      : /range$|^record$/.test(base.name);
  }

  /** The values of a type that pass its own checks and those given. */
  valueType(name: string, checks: readonly string[] = []): ValueType {
    const chain = this.chain(name);
    const base = chain.at(-1) ?? { name };
    const all = [...checks, ...chain.flatMap((type) => (type.kind ? type.checks : []))];
    if (base.kind === 'enum') return base.labels.length > 0 ? literalsOf(base.labels) : NOTHING;
    if (base.name.endsWith('[]')) {
      const item = base.name.slice(0, -2);
      const nullableItems = !this.isNotNull(item);
      return narrowedByChecks(
        { kind: 'array', item: this.valueType(item), nullableItems },
        all,
        this.#parse,
      );
    }
    const type = BUILT_IN.get(base.name) ?? STRING;
    return EXACT.test(base.name) ? narrowedByChecks(type, all, this.#parse) : type;
  }

  /** The type as inference sees it. There, a range or a row must not be mistaken for text. */
  inferredType(name: string): ValueType {
    return this.hasParts(name) ? UNKNOWN : this.valueType(name);
  }
}

/**
 * Returns the type that PostgreSQL described, unless the inferred type is a refinement of it: a
 * user's type, a union of literals, or an array without NULLs.
 */
export function reconcile(described: ValueType, inferred: ValueType | undefined): ValueType {
  if (inferred === undefined) return described;
  if (described.kind !== 'array' || inferred.kind !== 'array') {
    return isHeldAs(inferred, described) ? inferred : described;
  }
  // PostgreSQL's array types do not count dimensions.
  const hasMore = inferred.item.kind === 'array' && described.item.kind !== 'array';
  const item = reconcile(hasMore ? described : described.item, inferred.item);
  return { kind: 'array', item, nullableItems: inferred.nullableItems && described.nullableItems };
}

/** Whether the decoder of `type` reads what the driver gives for `held`. */
export function isHeldAs(type: ValueType, held: ValueType): boolean {
  switch (type.kind) {
    case 'string':
      return held.kind === (type.instant ? 'date' : 'string');
    case 'custom':
      return type.stored !== undefined && isHeldAs(type.stored, held);
    case 'literals':
      return type.values.every((value) =>
        held.kind === 'literals' ? held.values.includes(value) : typeof value === held.kind,
      );
    case 'json':
      return held.kind === (type.native ? 'json' : 'string');
    case 'date':
      return (
        held.kind ===
        { native: 'date', text: 'string', integer: 'number', real: 'number', blob: '' }[
          type.storage
        ]
      );
    case 'number':
      return isSameType(type, held) || (type.integer && held.kind === 'bigint');
    case 'array':
      return (
        held.kind === 'array' && isHeldAs(type.item, type.item.kind === 'array' ? held : held.item)
      );
    default:
      return isSameType(type, held);
  }
}
