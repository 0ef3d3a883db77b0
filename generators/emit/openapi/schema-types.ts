import type { NamedSchema, ObjectSchema, Schema, SchemaField } from '../../ir/openapi.js';
import {
  code,
  declared,
  docComment,
  globalName,
  importedType,
  join,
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
import { EMPTY_OBJECT, KEYWORDS, shapeType, type ShapeStyle } from '../types/shape-type.js';
import { inheritanceOf } from './inheritance.js';

/**
 * Declares an OpenAPI document's schemas as TypeScript types, keeping their inheritance and notes.
 */
export class SchemaTypes {
  readonly #types: ReadonlyMap<string, NamedSchema>;
  readonly #references = new Map<string, Code>();
  readonly #style: ShapeStyle<Schema> = {
    ref: (name) => this.#references.get(name) ?? KEYWORDS.unknown,
    list: (item) => this.#list(item),
    object: (schema) => this.#object(schema),
    binary: (schema) => ('upload' in schema ? runtimeType('Upload') : globalName('Blob')),
  };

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
    return union(shapeType(schema, this.#style));
  }

  #list(item: Schema): Code {
    const isCompound =
      item.kind === 'nullable' ||
      (item.kind === 'union' && item.members.length > 1) ||
      (item.kind === 'enum' && item.values.length > 1) ||
      (item.kind === 'object' && inheritanceOf(item, this.#types).bases.length > 0);
    return isCompound ? code`(${this.type(item)})[]` : [this.type(item), trusted('[]')];
  }

  #object(schema: ObjectSchema): Code {
    if (schema.fields.length === 0 && schema.rest === undefined) return EMPTY_OBJECT;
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

  /** An index signature applies to the listed keys too, so it must allow their types. */
  #rest(rest: Schema, fields: readonly SchemaField[]): Code {
    const listed = fields.map(({ shape }) => shape);
    if (rest.kind === 'unknown' || !listed.every(isShort)) return KEYWORDS.unknown;
    const distinct = new Map([rest, ...listed].map((shape) => [keyOf(shape), shape]));
    const choices = [...distinct.values()].flatMap((shape) => shapeType(shape, this.#style));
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
