import type { Tree } from '../../ir/app.js';

/** The name of each part that a tree uses, as often as it does. */
export function partsIn(tree: Tree, names: string[] = []): string[] {
  if (tree.kind === 'part') names.push(tree.name);
  for (const inner of innerTrees(tree)) if (inner) partsIn(inner, names);
  return names;
}

function innerTrees(tree: Tree): readonly (Tree | undefined)[] {
  switch (tree.kind) {
    case 'nullable':
      return [tree.inner];
    case 'list':
      return [tree.item];
    case 'union':
      return tree.members.map((member) => member.tree);
    case 'object':
      return [...tree.fields.map((field) => field.tree), tree.rest];
    case 'model': {
      const fields = [...tree.extras, ...tree.nested, ...(tree.typedJson ?? [])];
      return [tree.checkedAs, ...fields.map((field) => field.tree), tree.source];
    }
    default:
      return [];
  }
}
