import {
  getNamedType,
  isAbstractType,
  Kind,
  visit,
  type ExecutableDefinitionNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLNamedType,
  type SelectionNode,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import { mayHold } from './parse-documents.js';

type Scope = GraphQLNamedType | null | undefined;
type Fragments = ReadonlyMap<string, FragmentDefinitionNode>;

export const TYPENAME: FieldNode = {
  kind: Kind.FIELD,
  name: { kind: Kind.NAME, value: '__typename' },
};

/** Whether a fragment on an abstract type selects differently by type, so that it needs telling apart. */
export function needsTypename(
  type: Scope,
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
  function prepare(set: SelectionSetNode, on: Scope, addsTypename: boolean): SelectionSetNode {
    const selections = set.selections.map((node) => {
      if (node.kind === Kind.FRAGMENT_SPREAD || node.selectionSet === undefined) return node;
      if (node.kind === Kind.INLINE_FRAGMENT) {
        const inner = node.typeCondition ? schema.getType(node.typeCondition.name.value) : on;
        return { ...node, selectionSet: prepare(node.selectionSet, inner, false) };
      }
      const inner = declaredType(on, node);
      return { ...node, selectionSet: prepare(node.selectionSet, inner, isAbstractType(inner)) };
    });
    if (addsTypename && !selections.some(isPlainTypename)) selections.unshift(TYPENAME);
    return { kind: Kind.SELECTION_SET, selections };
  }

  const isFragment = definition.kind === Kind.FRAGMENT_DEFINITION;
  const root = isFragment
    ? schema.getType(definition.typeCondition.name.value)
    : schema.getRootType(definition.operation);
  const isNeeded = needsTypename(root, definition.selectionSet, schema, fragments);
  const prepared = {
    ...definition,
    selectionSet: prepare(definition.selectionSet, root, isNeeded),
  };
  if (!mayHold(definition, /"/)) return prepared;
  return visit(prepared, {
    StringValue: (node, key) => (key === 'description' ? null : { ...node, block: false }),
  });
}

/** The named type of a field, as the type that it is selected on declares it. */
export function declaredType(on: Scope, { name }: FieldNode): GraphQLNamedType | undefined {
  return on && 'getFields' in on ? getNamedType(on.getFields()[name.value]?.type) : undefined;
}

function isPlainTypename(node: SelectionNode): boolean {
  const isTypename = node.kind === Kind.FIELD && (node.alias ?? node.name).value === '__typename';
  return isTypename && !node.directives?.length;
}
