import { Kind, type FragmentDefinitionNode, type NameNode } from 'graphql';

interface ExternalFragment {
  readonly name: string;
  readonly onType: string;
  readonly node: FragmentDefinitionNode;
  readonly isExternal: true;
}

export function nameNode(value: string): NameNode {
  return { kind: Kind.NAME, value };
}

/** Enough of a fragment for a plugin to refer to it by name. */
export function fragmentStub(name: string, onType: string): ExternalFragment {
  const node: FragmentDefinitionNode = {
    kind: Kind.FRAGMENT_DEFINITION,
    name: nameNode(name),
    typeCondition: { kind: Kind.NAMED_TYPE, name: nameNode(onType) },
    selectionSet: { kind: Kind.SELECTION_SET, selections: [] },
  };
  return { name, onType, node, isExternal: true };
}
