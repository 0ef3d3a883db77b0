import {
  assertCompositeType,
  getNamedType,
  isAbstractType,
  isListType,
  isNonNullType,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLSchema,
  type GraphQLType,
} from 'graphql';
import type { Field, ObjectShape, Shape, UnionShape } from '../../ir/api.js';
import { stemOf } from '../generated-names.js';

type Selection = ObjectShape | UnionShape;

/** Types that select the same fields are written as one member, this many at a time. */
const TYPES_PER_MEMBER = 20;

/**
 * Spells selections as TypeScript types, for fingerprints only. Selections that differ only in the
 * order of their fields share the text of the first that was spelt, even across definitions.
 */
export class ResultTexts {
  readonly #schema: GraphQLSchema;
  readonly #fragmentNames: ReadonlyMap<Shape, string>;
  readonly #ids = new Map<Selection, number>();
  readonly #idsByContent = new Map<string, number>();
  readonly #texts = new Map<string, string>();

  constructor(schema: GraphQLSchema, fragmentNames: ReadonlyMap<Shape, string>) {
    this.#schema = schema;
    this.#fragmentNames = fragmentNames;
  }

  of(type: GraphQLCompositeType, selection: Selection): string {
    const possible = isAbstractType(type) ? this.#schema.getPossibleTypes(type) : [type];
    const key = [this.#id(selection), ...possible.map(({ name }) => name).sort()].join();
    const text = this.#texts.get(key) ?? this.#spell(possible, selection);
    this.#texts.set(key, text);
    return text;
  }

  /** Equal for selections of the same fields, in any order. */
  #id(selection: Selection): number {
    const known = this.#ids.get(selection);
    if (known !== undefined) return known;
    const fieldsOf = ({ fields }: ObjectShape): string[] =>
      fields
        .map(({ key, name, optional, shape }) => {
          const inner = selectionIn(shape);
          return [key, name, optional, inner && this.#id(inner)].join(' ');
        })
        .sort();
    const content = JSON.stringify(
      this.#fragmentType(selection) ??
        (selection.kind === 'object'
          ? fieldsOf(selection)
          : objectsIn(selection).map((member) => [member.typeName, fieldsOf(member)])),
    );
    const id = this.#idsByContent.get(content) ?? this.#idsByContent.size;
    this.#idsByContent.set(content, id);
    this.#ids.set(selection, id);
    return id;
  }

  #fragmentType(selection: Selection): string | undefined {
    const name = this.#fragmentNames.get(selection);
    return name === undefined ? undefined : `${stemOf(name)}Fragment`;
  }

  #spell(possible: readonly GraphQLObjectType[], selection: Selection): string {
    const fragment = this.#fragmentType(selection);
    if (fragment !== undefined) return fragment;
    const inner = selection.kind === 'object' ? selection.fields : selection.members;
    if (inner.length === 0) return 'never';
    const fieldsByType = new Map(objectsIn(selection).map((one) => [one.typeName, one.fields]));
    const tagsByBody = new Map<string, string[]>();
    for (const type of possible) {
      const fields = fieldsByType.get(type.name) ?? [];
      const body = this.#body(type, fields);
      const tags = tagsByBody.get(body) ?? [];
      tags.push(fields.some(isTypename) ? `'${type.name}'` : type.name);
      tagsByBody.set(body, tags);
    }
    const members = [...tagsByBody].flatMap(([body, tags]) => membersOf(body, tags));
    if (members.length < 2) return members.join('');
    return `\n  | ${members.map(indented).join('\n  | ')}\n`;
  }

  /** Leaves come first, then aliased leaves, then fields with selections. */
  #body(owner: GraphQLObjectType, fields: readonly Field[]): string {
    const rank = ({ key, name, shape }: Field): number =>
      selectionIn(shape) ? 2 : Number(key !== name);
    const members = fields
      .filter((field) => !isTypename(field))
      .sort((left, right) => rank(left) - rank(right))
      .map((field) => this.#field(owner, field));
    return members.length === 0 ? '' : `{ ${members.join(', ')} }`;
  }

  #field(owner: GraphQLObjectType, { key, name, shape, optional }: Field): string {
    if (name === '__typename') return `${key}: '${owner.name}'`;
    const meta = [SchemaMetaFieldDef, TypeMetaFieldDef].find((field) => field.name === name);
    const type = (meta ?? owner.getFields()[name])?.type;
    if (type === undefined) throw new Error(`${owner.name} has no field ${name}.`);
    const named = getNamedType(type);
    const inner = selectionIn(shape);
    const text = inner
      ? indented(this.of(assertCompositeType(named), inner))
      : `Schema.${named.name}`;
    return `${key}${optional ? '?' : ''}: ${wrapped(text, type)}`;
  }
}

/** A tag is quoted if its type selects `__typename`, and the first tag decides for the rest. */
function membersOf(body: string, tags: readonly string[]): string[] {
  const members: string[] = [];
  for (let start = 0; start < tags.length; start += TYPES_PER_MEMBER) {
    const tag = `{ __typename: ${tags.slice(start, start + TYPES_PER_MEMBER).join(' | ')} }`;
    if (!tags[0]?.startsWith("'")) members.push(body);
    else members.push(body === '' ? tag : `(\n  ${body}\n  & ${tag}\n)`);
  }
  return members.filter((member) => member !== '');
}

function wrapped(text: string, type: GraphQLType): string {
  const bare = isNonNullType(type) ? type.ofType : type;
  const inner = isListType(bare) ? `Array<${wrapped(text, bare.ofType)}>` : text;
  return bare === type ? `${inner} | null` : inner;
}

function indented(text: string): string {
  return text.replaceAll('\n', '\n  ');
}

function isTypename({ key, name }: Field): boolean {
  return key === '__typename' && name === '__typename';
}

function selectionIn(shape: Shape): Selection | undefined {
  if (shape.kind === 'nullable') return selectionIn(shape.inner);
  if (shape.kind === 'list') return selectionIn(shape.item);
  return shape.kind === 'object' || shape.kind === 'union' ? shape : undefined;
}

function objectsIn(selection: Selection): readonly ObjectShape[] {
  if (selection.kind === 'object') return [selection];
  return selection.members.filter((member) => member.kind === 'object');
}
