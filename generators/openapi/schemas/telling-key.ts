import type { Schema } from '../../ir/openapi.js';

/** The key that every member of a union has, each with one value that no other has. */
export function tellingKey(
  members: readonly Schema[],
  resolve: (schema: Schema) => Schema,
): string | undefined {
  const objects = members.map(resolve);
  const [first] = objects;
  if (first?.kind !== 'object' || objects.some(({ kind }) => kind !== 'object')) return undefined;
  const valueIn = (member: Schema, key: string): unknown => {
    const field = member.kind === 'object' && member.fields.find((one) => one.key === key);
    const shape = field && !field.optional && !field.only ? resolve(field.shape) : undefined;
    return shape?.kind === 'enum' && shape.values.length === 1 ? shape.values[0] : undefined;
  };
  return first.fields.find(({ key }) => {
    const seen = new Set<unknown>([undefined]);
    return objects.every((member) => seen.size < seen.add(valueIn(member, key)).size);
  })?.key;
}
