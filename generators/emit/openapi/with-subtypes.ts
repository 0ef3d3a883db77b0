import type { NamedSchema, ObjectSchema, Schema } from '../../ir/openapi.js';

/**
 * The types, with each base that has tagged subtypes widened to a union of them and itself. A response
 * that is typed as the base carries a subtype's properties too, and their integers must stay exact.
 */
export function withSubtypes(types: readonly NamedSchema[]): NamedSchema[] {
  const shapes = new Map(types.map(({ name, shape }) => [name, shape]));
  const subtypes = new Map<string, Schema[]>();
  for (const { name, shape } of types) {
    if (shape.kind !== 'object') continue;
    for (const base of shape.bases ?? []) {
      const inherited = shapes.get(base.name);
      if (inherited?.kind !== 'object' || !narrowsTag(shape, inherited)) continue;
      subtypes.set(base.name, [...(subtypes.get(base.name) ?? []), { kind: 'ref', name }]);
    }
  }
  return types.map((type) => {
    const members = subtypes.get(type.name);
    return members
      ? { ...type, shape: { kind: 'union', members: [...members, type.shape] } }
      : type;
  });
}

/** Only narrowing counts, so no type can be its own subtype. */
function narrowsTag(subtype: ObjectSchema, base: ObjectSchema): boolean {
  return base.fields.some(({ key, shape: wide }) => {
    const narrow = subtype.fields.find((field) => field.key === key)?.shape;
    if (narrow?.kind !== 'enum') return false;
    return wide.kind !== 'enum' || narrow.values.length < wide.values.length;
  });
}
