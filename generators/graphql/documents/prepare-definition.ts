import {
  getNamedType,
  isAbstractType,
  Kind,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type ExecutableDefinitionNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { isCacheDirective } from './explain-error.js';

type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export const TYPENAME: FieldNode = {
  kind: Kind.FIELD,
  name: { kind: Kind.NAME, value: '__typename' },
};

/** Whether a fragment on an abstract type selects differently by type, so that it needs telling apart. */
export function needsTypename(
  type: GraphQLType | null | undefined,
  { selections }: SelectionSetNode,
  schema: GraphQLSchema,
  fragments: Fragments,
): boolean {
  if (!isAbstractType(type)) return false;
  return selections.some((selection) => {
    if (selection.kind === Kind.FIELD) {
      // An implementation may narrow the type of an interface's field.
      const types = schema
        .getPossibleTypes(type)
        .map((each) => each.getFields()[selection.name.value]?.type);
      return selection.selectionSet !== undefined && new Set(types.map(String)).size > 1;
    }
    const inner =
      selection.kind === Kind.INLINE_FRAGMENT ? selection : fragments.get(selection.name.value);
    if (inner === undefined) return false;
    const isNarrower = (inner.typeCondition?.name.value ?? type.name) !== type.name;
    return isNarrower || needsTypename(type, inner.selectionSet, schema, fragments);
  });
}

/**
 * A definition as it is sent: with `__typename` on unions and interfaces, and without what a server
 * may refuse. Block strings become ordinary ones, so that indenting the text cannot change a value.
 */
export function prepareDefinition(
  definition: ExecutableDefinitionNode,
  schema: GraphQLSchema,
  fragments: Fragments,
): ExecutableDefinitionNode {
  const typeInfo = new TypeInfo(schema);
  const visitor = visitWithTypeInfo(typeInfo, {
    StringValue: {
      leave: (node, key) => (key === 'description' ? null : { ...node, block: false }),
    },
    Directive: { leave: (node) => (isCacheDirective(node, schema) ? null : undefined) },
    Field: {
      leave: (node) =>
        isAbstractType(getNamedType(typeInfo.getType())) ? withTypename(node) : undefined,
    },
    FragmentDefinition: {
      leave(node) {
        const isNeeded = needsTypename(typeInfo.getType(), node.selectionSet, schema, fragments);
        return isNeeded ? withTypename(node) : undefined;
      },
    },
  });
  return visit(definition, visitor);
}

function withTypename<Node extends FieldNode | FragmentDefinitionNode>(node: Node): Node {
  const selections = node.selectionSet?.selections ?? [];
  const hasIt = selections.some(
    (each) =>
      each.kind === Kind.FIELD &&
      (each.alias ?? each.name).value === '__typename' &&
      !each.directives?.length,
  );
  if (hasIt) return node;
  return {
    ...node,
    selectionSet: { kind: Kind.SELECTION_SET, selections: [TYPENAME, ...selections] },
  };
}
