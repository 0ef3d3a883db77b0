import type { SqlOptions } from '../../config/sql-config.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { JsonType, Storage, TypedValue, ValueType } from '../../ir/database.js';
import {
  BIGINT,
  BOOLEAN,
  BYTES,
  INTEGER,
  literalsOf,
  NOTHING,
  NUMBER,
  storedType,
  STRING,
  unionOf,
  UNKNOWN,
} from '../infer/value-types.js';
import { parseType, type TypeSyntax } from './type-syntax.js';

export interface TypeContext {
  readonly types: SqlOptions['types'];
  /** SQLDelight's imports: full names by simple name. */
  readonly imports?: ReadonlyMap<string, string>;
  /** How the database holds the value; a conversion depends on it. */
  readonly storage: Storage;
}

/** The text names no type that Tenon knows. */
export class UnknownType extends Error {
  readonly typeName: string;
  readonly hint: string | undefined;

  constructor(typeName: string, { types }: TypeContext) {
    super(`\`${typeName}\` is neither a built-in type nor a name in \`sql.types\`.`);
    this.typeName = typeName;
    this.hint = didYouMean(typeName, [...Object.keys(types), ...BUILT_IN.keys(), 'Date', 'Json']);
  }
}

/** The type is known, but the database's values are not of it. */
export class TypeMismatch extends Error {
  readonly hint = 'Cast it in SQL, or name an adapter from `sql.types`.';
}

/** Reads a type that the user gives to a value for which one has been inferred. */
export type GivenTypeResolver = (
  text: string,
  inferred: ValueType,
  context: Omit<TypeContext, 'storage'>,
) => TypedValue | UnknownType | TypeMismatch;

export const resolveBesideInferred: GivenTypeResolver = (text, inferred, context) =>
  resolveType(text, { ...context, storage: storageOf(inferred) });

const BUILT_IN = new Map<string, ValueType>([
  ['string', STRING],
  ['number', NUMBER],
  ['boolean', BOOLEAN],
  ['bigint', BIGINT],
  ['Uint8Array', BYTES],
  ['unknown', UNKNOWN],
  ['null', NOTHING],
]);

const KOTLIN = new Map<string, ValueType>([
  ...'Int Long Short Byte UInt ULong UShort UByte Integer'
    .split(' ')
    .map((name) => [name, INTEGER] as const),
  ['Float', NUMBER],
  ['Double', NUMBER],
  ['Boolean', BOOLEAN],
  ['String', STRING],
  ['Char', STRING],
  ['ByteArray', BYTES],
]);

/** Reads a type such as `Date | null`, or says what is unknown in it. */
export function resolveType(text: string, context: TypeContext): TypedValue | UnknownType {
  // A whole generic type, such as `List<String>`, may be a key.
  const whole = configured(text.replace(/\s+/g, ''), context);
  if (whole !== undefined) return { type: whole, nullable: false };
  try {
    const syntax = parseType(text);
    if (syntax === undefined) throw new UnknownType(text, context);
    const members = (syntax.kind === 'union' ? syntax.members : [syntax]).map((member) =>
      valueType(member, text, context),
    );
    const values = members.filter((type) => type !== NOTHING);
    // A stored value does not show which member of the union it is, so no conversion could be
    // chosen.
    if (values.length > 1 && values.some((type) => storedType(type) !== type)) {
      throw new UnknownType(text, context);
    }
    const nullable = members.some((type) => type === NOTHING || type === UNKNOWN);
    return { type: values.reduce(unionOf, NOTHING), nullable };
  } catch (error) {
    if (error instanceof UnknownType) return error;
    throw error;
  }
}

/** How a value of this type is held; text, when that is not known. */
export function storageOf(type: ValueType): Storage {
  if ('storage' in type) return type.storage;
  const stored = storedType(type);
  if (stored.kind === 'number') return stored.integer ? 'integer' : 'real';
  return stored.kind === 'bytes' ? 'blob' : 'text';
}

function valueType(syntax: TypeSyntax, text: string, context: TypeContext): ValueType {
  if (syntax.kind === 'literal') return literalsOf([syntax.value]);
  if (syntax.kind !== 'name') throw new UnknownType(text, context);
  const { name, args } = syntax;
  const [of] = args;
  const found = configured(name, context) ?? (of ? undefined : builtIn(name, context));
  if (found !== undefined) return found;
  if (name !== 'Json') throw new UnknownType(of ? text : name, context);
  return of === undefined ? { kind: 'json' } : { kind: 'json', of: jsonType(of, context) };
}

function simpleName(name: string): string {
  return name.includes('<') ? name : name.slice(name.lastIndexOf('.') + 1);
}

function setting(
  name: string,
  { types, imports }: TypeContext,
): SqlOptions['types'][string] | undefined {
  const spellings = [imports?.get(name), name, simpleName(name)];
  const entries = Object.entries(types).map(
    ([key, value]) => [key.replace(/\s+/g, ''), value] as const,
  );
  return spellings.flatMap((spelling) => entries.filter(([key]) => key === spelling))[0]?.[1];
}

function configured(name: string, context: TypeContext): ValueType | undefined {
  const found = setting(name, context);
  if (typeof found === 'object')
    return { kind: 'custom', adapter: found, storage: context.storage };
  return found && builtIn(found, context);
}

function builtIn(name: string, { storage }: TypeContext): ValueType | undefined {
  if (name === 'Date' || name === 'java.util.Date') return { kind: 'date', storage };
  return BUILT_IN.get(name) ?? KOTLIN.get(name.replace(/^(kotlin|java\.lang)\./, ''));
}

function jsonType(syntax: TypeSyntax, context: TypeContext): JsonType {
  const inner = (type: TypeSyntax): JsonType => jsonType(type, context);
  switch (syntax.kind) {
    case 'literal':
      return syntax;
    case 'union':
      return { kind: 'union', members: syntax.members.map(inner) };
    case 'list':
      return { kind: 'list', item: inner(syntax.item) };
    case 'object':
      return {
        kind: 'object',
        fields: syntax.fields.map((field) => ({ ...field, type: inner(field.type) })),
      };
    case 'name': {
      const { name, args } = syntax;
      const item = args.at(-1);
      const user = setting(name, context);
      if (typeof user === 'object') return { kind: 'user', type: user };
      if (item && /^(Array|ReadonlyArray|List|Set)$/.test(name))
        return { kind: 'list', item: inner(item) };
      if (item && /^(Record|Map)$/.test(name)) return { kind: 'record', item: inner(item) };
      if (name === 'true' || name === 'false') return { kind: 'literal', value: name === 'true' };
      if (name === 'null') return { kind: 'null' };
      const kind = builtIn(name, context)?.kind;
      if (kind === 'string' || kind === 'number' || kind === 'boolean' || kind === 'unknown')
        return { kind };
      throw new UnknownType(name, context);
    }
  }
}
