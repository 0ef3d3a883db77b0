import type { Node } from '../document/node.js';

/** Keywords that never change a schema's own shape. */
const IGNORED = new Set(
  'description title example examples default deprecated readOnly writeOnly'.split(' '),
);
const LONGEST = 400;

/**
 * A text that is equal for schemas that must have the same shape, or nothing for one that is long
 * or has properties, whose places belong to it alone. Most of a document repeats a few of these.
 */
export function plainSpelling({ value, file }: Node): string | undefined {
  if (!(value instanceof Map)) return undefined;
  let text = '{';
  for (const entry of value.values()) {
    const { key } = entry;
    if (IGNORED.has(key)) continue;
    if (key === 'properties' || key === 'patternProperties' || key === 'required') return undefined;
    const inner = spell(entry);
    if (inner === undefined) return undefined;
    text += key === '$ref' ? `${file.source.path}${inner}` : `${key.length}${key}${inner}`;
  }
  return text.length > LONGEST ? undefined : `${text}}`;
}

/** Whether the schema is one `oneOf` or `anyOf`, with nothing to merge into its members. */
export function isBareUnion({ entries }: Node): boolean {
  return entries.filter(({ key }) => !IGNORED.has(key)).length === 1;
}

function spell(node: Node): string | undefined {
  const { value } = node;
  if (typeof value === 'string') return `"${value.length}"${value}`;
  if (!Array.isArray(value))
    return value instanceof Map ? plainSpelling(node) : `(${node.spelling})`;
  let text = '[';
  for (const item of value) {
    const inner = spell(item);
    if (inner === undefined || text.length > LONGEST) return undefined;
    text += inner;
  }
  return `${text}]`;
}
