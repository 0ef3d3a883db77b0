import { Kind, type DirectiveNode, type SelectionNode, type SelectionSetNode } from 'graphql';
import type { Field, Shape } from '../../ir/api.js';
import { stemOf } from '../generated-names.js';
import { nameNode } from './fragment-stub.js';

const CONDITIONAL: readonly DirectiveNode[] = [{ kind: Kind.DIRECTIVE, name: nameNode('include') }];

const flattened = new WeakMap<Shape, SelectionSetNode>();

/**
 * Turns a shape into a fully merged selection: one inline fragment for each concrete type, with
 * `@include` and `@skip` on the fields themselves. Given the original selection, the plugin ignores
 * those directives on fragments, and types their fields as required.
 */
export function flatSelection(
  shape: Shape,
  fragmentNames: ReadonlyMap<Shape, string>,
): SelectionSetNode | undefined {
  if (shape.kind === 'nullable') return flatSelection(shape.inner, fragmentNames);
  if (shape.kind === 'list') return flatSelection(shape.item, fragmentNames);
  if (shape.kind !== 'object' && shape.kind !== 'union') return undefined;
  const known = flattened.get(shape);
  if (known) return known;

  function fieldNode(field: Field): SelectionNode {
    const selectionSet = flatSelection(field.shape, fragmentNames);
    return {
      kind: Kind.FIELD,
      name: nameNode(field.name),
      directives: field.optional ? CONDITIONAL : [],
      ...(field.key === field.name ? {} : { alias: nameNode(field.key) }),
      ...(selectionSet ? { selectionSet } : {}),
    };
  }

  function memberNode(member: Shape): SelectionNode[] {
    if (member.kind !== 'object' || member.typeName === undefined) return [];
    const typeCondition = { kind: Kind.NAMED_TYPE, name: nameNode(member.typeName) } as const;
    const selectionSet = toSet(member.fields.map(fieldNode));
    return [{ kind: Kind.INLINE_FRAGMENT, typeCondition, selectionSet }];
  }

  const fragmentName = fragmentNames.get(shape);
  const set = toSet(
    fragmentName !== undefined
      ? [{ kind: Kind.FRAGMENT_SPREAD, name: nameNode(stemOf(fragmentName)) }]
      : shape.kind === 'object'
        ? shape.fields.map(fieldNode)
        : shape.members.flatMap(memberNode),
  );
  flattened.set(shape, set);
  return set;
}

function toSet(selections: readonly SelectionNode[]): SelectionSetNode {
  return { kind: Kind.SELECTION_SET, selections };
}
