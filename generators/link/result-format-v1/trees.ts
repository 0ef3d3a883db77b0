import type { ModelTree, Tree, TreeField } from '../../ir/app.js';
import { assignmentV1 } from './assignments.js';
import { shapeV1, userExportV1, type Protocol } from './shapes.js';

export function treeV1(tree: Tree, protocol: Protocol): object {
  switch (tree.kind) {
    case 'plain':
      return { kind: 'plain', shape: shapeV1(tree.shape, protocol) };
    case 'custom':
      return { kind: 'custom', adapter: userExportV1(tree.adapter) };
    case 'nullable':
      return { kind: 'nullable', inner: treeV1(tree.inner, protocol) };
    case 'list':
      return { kind: 'list', item: treeV1(tree.item, protocol) };
    case 'object':
      return {
        kind: 'object',
        fields: tree.fields.map((field) => fieldV1(field, protocol)),
        rest: tree.rest && treeV1(tree.rest, protocol),
      };
    case 'union':
      return {
        kind: 'union',
        members: tree.members.map((member) => ({
          when: member.when,
          tree: treeV1(member.tree, protocol),
        })),
      };
    case 'part':
      return { kind: 'part', name: tree.name };
    case 'model':
      return modelV1(tree, protocol);
  }
}

function fieldV1({ key, optional, tree }: TreeField, protocol: Protocol): object {
  return { key, optional, tree: treeV1(tree, protocol) };
}

function modelV1(tree: ModelTree, protocol: Protocol): object {
  return {
    kind: 'model',
    model: tree.model,
    assignments: tree.assignments?.map((assignment) => {
      // For a field that the response may lack, `omitted` is the first key instead of the last.
      const isConditional = tree.selected?.includes(assignment.key) === false;
      return {
        ...(isConditional && { omitted: undefined }),
        ...assignmentV1(assignment, protocol),
      };
    }),
    selected: tree.selected,
    checkedAs: tree.checkedAs && treeV1(tree.checkedAs, protocol),
    parents: tree.parents,
    extras: tree.extras.map((field) => fieldV1(field, protocol)),
    nested: tree.nested.map((field) => ({ ...fieldV1(field, protocol), as: field.as })),
    source: tree.source && treeV1(tree.source, protocol),
  };
}
