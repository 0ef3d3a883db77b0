import {
  getNamedType,
  isAbstractType,
  isCompositeType,
  isEnumType,
  Kind,
  SchemaMetaFieldDef,
  TypeMetaFieldDef,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Field, ObjectShape, Shape, UnionShape } from '../../ir/api.js';
import { OTHER, OTHER_TYPE_PREFIX } from '../../ir/graphql.js';
import { compareText } from '../../ir/names.js';
import { placeOf } from '../placed-source.js';
import { described, wrapShape, type SchemaShapes } from '../schema/schema-shapes.js';
import {
  collectFields,
  conditionsOf,
  subselections,
  type SelectedSet,
  type Occurrences,
} from './collect-fields.js';
import { fieldArguments } from './field-arguments.js';
import { needsTypename } from './prepare-definition.js';

export type SelectionShape = ObjectShape | UnionShape;

/** An error that only shows once the selections are merged. */
export class SelectionError extends Error {
  readonly diagnostic: Diagnostic;

  constructor(diagnostic: Diagnostic) {
    super(diagnostic.message);
    this.diagnostic = diagnostic;
  }
}

interface Inputs {
  readonly schema: GraphQLSchema;
  readonly schemaShapes: SchemaShapes;
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
  readonly futureProof: boolean;
}

/** The shapes of valid selections. Equal selections share one shape, so fragments cost once. */
export class SelectionShapes {
  /** The shapes that are exactly one fragment's, with its name. */
  readonly fragmentNames = new Map<Shape, string>();
  readonly #inputs: Inputs;
  readonly #shapes = new Map<string, SelectionShape>();
  readonly #ids = new Map<SelectionSetNode, number>();

  constructor(inputs: Inputs) {
    this.#inputs = inputs;
  }

  /** The shape of a whole operation or fragment. */
  of(on: GraphQLCompositeType, node: SelectionSetNode): SelectionShape {
    const addsTypename = needsTypename(on, node, this.#inputs.schema, this.#inputs.fragments);
    return this.#merged(on, [{ node, on, conditions: [], addsTypename }]);
  }

  #merged(type: GraphQLCompositeType, sets: readonly SelectedSet[]): SelectionShape {
    const ids = sets.map(({ node, conditions }) => `${this.#id(node)}${conditions.join()}`);
    const key = `${type.name} ${ids.join(' ')}`;
    let shape = this.#shapes.get(key);
    if (shape) return shape;
    if (isAbstractType(type)) {
      const members = this.#inputs.schema
        .getPossibleTypes(type)
        .toSorted((left, right) => compareText(left.name, right.name))
        .map((member) => this.#object(member, sets));
      const isTagged = members.every(({ fields }) =>
        fields.some((field) => field.key === '__typename' && !field.optional),
      );
      shape = { kind: 'union', ...(isTagged ? { discriminator: '__typename' } : {}), members };
    } else {
      shape = this.#object(type, sets);
      const fragmentName = this.#soleFragment(type, sets);
      if (fragmentName !== undefined) this.fragmentNames.set(shape, fragmentName);
    }
    this.#shapes.set(key, shape);
    return shape;
  }

  #id(node: SelectionSetNode): number {
    const id = this.#ids.get(node) ?? this.#ids.size;
    this.#ids.set(node, id);
    return id;
  }

  #soleFragment(type: GraphQLObjectType, sets: readonly SelectedSet[]): string | undefined {
    if (sets.some(({ addsTypename }) => addsTypename)) return undefined;
    const [only, ...rest] = sets.flatMap(({ node }) => node.selections);
    if (rest.length > 0 || only?.kind !== Kind.FRAGMENT_SPREAD) return undefined;
    const isOnType =
      this.#inputs.fragments.get(only.name.value)?.typeCondition.name.value === type.name;
    return isOnType && conditionsOf(only).length === 0 ? only.name.value : undefined;
  }

  #object(type: GraphQLObjectType, sets: readonly SelectedSet[]): ObjectShape {
    const collected = collectFields(type, sets, this.#inputs.schema, this.#inputs.fragments);
    const fields = [...collected].map(([key, occurrences]) => this.#field(type, key, occurrences));
    return { kind: 'object', typeName: type.name, fields };
  }

  #field(owner: GraphQLObjectType, key: string, occurrences: Occurrences): Field {
    const name = occurrences[0].node.name.value;
    const at = placeOf(occurrences[0].node);
    const optional = occurrences.every(({ conditions }) => conditions.length > 0);
    if (name === '__typename') {
      const values = [owner.name.startsWith(OTHER_TYPE_PREFIX) ? OTHER : owner.name];
      return { key, name, shape: { kind: 'enum', values }, optional, at };
    }
    const definition =
      owner.getFields()[name] ??
      [SchemaMetaFieldDef, TypeMetaFieldDef].find((meta) => meta.name === name);
    if (definition === undefined) {
      const message = `\`${owner.name}\` lacks the field \`${name}\` of an interface that it implements.`;
      throw new SelectionError(
        errorAt('graphql/invalid-schema', message, at, 'Add it to the schema.'),
      );
    }
    const shape = this.#value(definition.type, occurrences);
    const given = fieldArguments(occurrences[0].node, definition);
    return { key, name, shape, optional, ...given, ...described(definition), at };
  }

  #value(type: GraphQLOutputType, occurrences: Occurrences): Shape {
    const named = getNamedType(type);
    if (isCompositeType(named)) {
      return wrapShape(type, this.#merged(named, subselections(occurrences, named)));
    }
    if (!isEnumType(named) || !this.#inputs.futureProof) return this.#inputs.schemaShapes.use(type);
    const values = [...named.getValues().map(({ name }) => name), OTHER];
    return wrapShape(type, { kind: 'enum', values });
  }
}
