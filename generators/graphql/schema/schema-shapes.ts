import {
  getNamedType,
  isEnumType,
  isInputObjectType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isScalarType,
  isUnionType,
  OperationTypeNode,
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLType,
} from 'graphql';
import type { GraphqlApiOptions } from '../../config/graphql-config.js';
import type { Field, NamedShape, Shape } from '../../ir/api.js';
import { compareText } from '../../ir/names.js';
import type { PlacedSchema } from './load-schema.js';

type Scalars = GraphqlApiOptions['scalars'];

const BUILT_IN: Readonly<Record<Extract<Scalars[string], string>, Shape>> = {
  Date: { kind: 'date' },
  bigint: { kind: 'bigint' },
  Blob: { kind: 'binary' },
  string: { kind: 'string' },
  number: { kind: 'number', integer: false },
  boolean: { kind: 'boolean' },
  unknown: { kind: 'unknown' },
};

const DEFAULT_SCALARS = new Map<string, Shape>([
  ['ID', BUILT_IN.string],
  ['String', BUILT_IN.string],
  ['Int', { kind: 'number', integer: true }],
  ['Float', BUILT_IN.number],
  ['Boolean', BUILT_IN.boolean],
  ['Upload', BUILT_IN.Blob],
]);

/** Puts a type's lists and nullability around the shape of its named type. */
export function wrapShape(type: GraphQLType, named: Shape): Shape {
  const bare = isNonNullType(type) ? type.ofType : type;
  const inner: Shape = isListType(bare)
    ? { kind: 'list', item: wrapShape(bare.ofType, named) }
    : named;
  return bare === type ? { kind: 'nullable', inner } : inner;
}

/** A description with its deprecation, ready to spread into a node of the IR. */
export function described(item: {
  readonly description?: string | null | undefined;
  readonly deprecationReason?: string | null | undefined;
}): { description?: string } {
  const deprecation = item.deprecationReason == null ? '' : `@deprecated ${item.deprecationReason}`;
  const description = `${item.description?.trim() ?? ''}\n${deprecation}`.trim();
  return description === '' ? {} : { description };
}

/** The schema's types as shapes. */
export class SchemaShapes {
  readonly #placed: PlacedSchema;
  readonly #scalars = new Map(DEFAULT_SCALARS);
  readonly #named = new Map<string, NamedShape>();

  constructor(placed: PlacedSchema, scalars: Scalars) {
    this.#placed = placed;
    for (const [name, given] of Object.entries(scalars)) {
      const isBuiltIn = typeof given === 'string';
      this.#scalars.set(name, isBuiltIn ? BUILT_IN[given] : { kind: 'custom', adapter: given });
    }
  }

  /** All but scalars and introspection's own, sorted by name. */
  get types(): readonly NamedShape[] {
    return Object.values(this.#placed.schema.getTypeMap())
      .filter((type) => !isScalarType(type) && !isIntrospectionType(type))
      .sort((left, right) => compareText(left.name, right.name))
      .map((type) => this.named(type));
  }

  named(type: GraphQLNamedType): NamedShape {
    const { name } = type;
    let named = this.#named.get(name);
    if (named === undefined) {
      const at = this.#placed.place(name, type.astNode);
      const root = Object.values(OperationTypeNode).find(
        (operation) => this.#placed.schema.getRootType(operation) === type,
      );
      named = { name, shape: this.#define(type), ...(root && { root }), ...described(type), at };
      this.#named.set(name, named);
    }
    return named;
  }

  /** The shape of a value of the type, which names what `types` lists. */
  use(type: GraphQLType): Shape {
    const named = getNamedType(type);
    const isListed = !isScalarType(named) && !named.name.startsWith('__');
    if (isListed) return wrapShape(type, { kind: 'ref', name: named.name });
    const isLeaf = isScalarType(named) || isEnumType(named);
    return wrapShape(type, isLeaf ? this.#define(named) : BUILT_IN.unknown);
  }

  #define(type: GraphQLNamedType): Shape {
    if (isScalarType(type)) return this.#scalars.get(type.name) ?? BUILT_IN.unknown;
    if (isEnumType(type)) return { kind: 'enum', values: type.getValues().map(({ name }) => name) };
    if (isUnionType(type)) {
      const members = type.getTypes().map(({ name }): Shape => ({ kind: 'ref', name }));
      return { kind: 'union', members };
    }
    const typeName = type.name;
    if (!isInputObjectType(type)) {
      const fields = Object.values(type.getFields()).map((field) => this.#field(type, field));
      return { kind: 'object', typeName, fields };
    }
    const inputs = Object.values(type.getFields());
    if (!type.isOneOf) {
      const fields = inputs.map((field) => ({
        ...this.#field(type, field),
        optional: !isNonNullType(field.type) || field.defaultValue !== undefined,
      }));
      return { kind: 'object', typeName, fields };
    }
    const members = inputs.map((input): Shape => {
      const field = this.#field(type, input);
      const shape = field.shape.kind === 'nullable' ? field.shape.inner : field.shape;
      return { kind: 'object', typeName, fields: [{ ...field, shape }] };
    });
    return { kind: 'union', members };
  }

  #field(
    owner: GraphQLNamedType,
    field: GraphQLField<unknown, unknown> | GraphQLInputField,
  ): Field {
    const { name } = field;
    const at = this.#placed.place(`${owner.name}.${name}`, field.astNode);
    return {
      key: name,
      name,
      shape: this.use(field.type),
      optional: false,
      ...described(field),
      at,
    };
  }
}
