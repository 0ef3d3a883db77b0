import type { Node } from './node.js';

/** The schemas of a file that name themselves: by `$id`, or as `#name` by `$anchor`. */
export function findAnchors(node: Node, found = new Map<string, Node>()): Map<string, Node> {
  const id = node.text('$id');
  const anchor = node.text('$anchor') ?? node.text('$dynamicAnchor');
  if (id !== undefined) found.set(id.replace(/#$/, ''), node);
  if (anchor !== undefined) found.set(`#${anchor}`, node);
  for (const inner of node.isList ? node.items : node.entries) findAnchors(inner, found);
  return found;
}
