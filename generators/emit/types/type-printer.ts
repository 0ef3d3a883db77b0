import type { NamedSchema, ObjectSchema, Schema, SchemaField } from '../../ir/openapi.js';
import {
  code,
  declared,
  docComment,
  globalName,
  importedType,
  join,
  literal,
  nothing,
  objectType,
  runtimeType,
  tallObjectType,
  trusted,
  typeMember,
  union,
  type Code,
  type ModuleRef,
} from '../printer/index.js';
import { inheritanceOf } from '../openapi/inheritance.js';

const KEYWORDS = {
  string: trusted('string'),
  number: trusted('number'),
  boolean: trusted('boolean'),
  bigint: trusted('bigint'),
  unknown: trusted('unknown'),
  void: trusted('undefined'),
};
const NULL = literal(null);
const NO_KEYS = code`${globalName('Record')}<string, never>`;

/** Prints shapes as TypeScript types. */
export class TypePrinter {
  readonly #types: ReadonlyMap<string, NamedSchema>;
  readonly #references = new Map<string, Code>();

  constructor(types: readonly NamedSchema[], module: ModuleRef) {
    this.#types = new Map(types.map((type) => [type.name, type]));
    for (const { name, exportedAs } of types) {
      this.#references.set(name, importedType(module, exportedAs));
    }
  }

  /** An interface where the shape is an object, and otherwise an alias. */
  declaration(name: string, schema: Schema, doc: Code = nothing): Code {
    if (schema.kind !== 'object' || schema.fields.length === 0) {
      return [doc, code`export type ${declared(name)} = ${this.type(schema)};`];
    }
    const { bases, fields } = inheritanceOf(schema, this.#types);
    const names = bases.map((base) => this.type(base));
    if (fields.length === 0) {
      return [doc, code`export type ${declared(name)} = ${join(names, trusted(' & '))};`];
    }
    const heritage = bases.length === 0 ? nothing : code` extends ${join(names, trusted(', '))}`;
    const body = tallObjectType(this.#members(fields, schema));
    return [doc, code`export interface ${declared(name)}${heritage} ${body}`];
  }

  type(schema: Schema): Code {
    switch (schema.kind) {
      case 'ref':
        return this.#references.get(schema.name) ?? KEYWORDS.unknown;
      case 'binary':
        return schema.upload ? runtimeType('Upload') : globalName('Blob');
      case 'list': {
        const { item } = schema;
        const isCompound =
          item.kind === 'nullable' ||
          (item.kind === 'union' && item.members.length > 1) ||
          (item.kind === 'enum' && item.values.length > 1) ||
          (item.kind === 'object' && inheritanceOf(item, this.#types).bases.length > 0);
        return isCompound ? code`(${this.type(item)})[]` : [this.type(item), trusted('[]')];
      }
      case 'object':
        return this.#object(schema);
      case 'enum':
      case 'nullable':
      case 'union':
        return union(this.#choices(schema));
      default:
        return KEYWORDS[schema.kind];
    }
  }

  #choices(schema: Schema): Code[] {
    if (schema.kind === 'enum') return schema.values.map(literal);
    if (schema.kind === 'nullable') return [...this.#choices(schema.inner), NULL];
    if (schema.kind !== 'union') return [this.type(schema)];
    return schema.members.flatMap((member) => this.#choices(member));
  }

  #object(schema: ObjectSchema): Code {
    if (schema.fields.length === 0 && schema.rest === undefined) return NO_KEYS;
    const { bases, fields } = inheritanceOf(schema, this.#types);
    const members = this.#members(fields, schema);
    const own = members.length === 0 ? nothing : objectType(members);
    if (bases.length === 0) return own;
    return join([...bases.map((base) => this.type(base)), own], trusted(' & '));
  }

  #members(fields: readonly SchemaField[], { rest }: ObjectSchema): Code[] {
    const members = fields.map((field) =>
      typeMember(field.key, this.type(field.shape), {
        optional: field.optional,
        description: notesOf(field),
      }),
    );
    if (rest !== undefined) members.push(code`[key: string]: ${this.#rest(rest, fields)}`);
    return members;
  }

  /** An index signature speaks for the listed keys too, so it must allow their types. */
  #rest(rest: Schema, fields: readonly SchemaField[]): Code {
    const listed = fields.map(({ shape }) => shape);
    if (rest.kind === 'unknown' || !listed.every(isShort)) return KEYWORDS.unknown;
    const distinct = new Map([rest, ...listed].map((shape) => [keyOf(shape), shape]));
    const choices = [...distinct.values()].flatMap((shape) => this.#choices(shape));
    if (fields.some(({ optional }) => optional)) choices.push(KEYWORDS.void);
    return union([...new Set(choices)]);
  }
}

function isShort(schema: Schema): boolean {
  if (schema.kind === 'list') return isShort(schema.item);
  if (schema.kind === 'nullable') return isShort(schema.inner);
  if (schema.kind === 'union') return schema.members.every(isShort);
  return schema.kind !== 'object' && schema.kind !== 'unknown';
}

function keyOf(schema: Schema): unknown {
  return isShort(schema) ? JSON.stringify(schema) : schema;
}

type Notes = Pick<SchemaField, 'description' | 'deprecated' | 'default'>;

function notesOf({ description, deprecated, default: fallback }: Notes): string | undefined {
  if (deprecated === undefined && fallback === undefined) return description;
  const tags = [fallback && `@defaultValue \`${fallback}\``, deprecated && '@deprecated'];
  return [description?.trim(), ...tags].filter(Boolean).join('\n');
}

export function docOf(notes: Notes): Code {
  return docComment(notesOf(notes));
}
