import type { ApiIr, NamedShape, Shape } from './api.js';

/** A type without its `nullable` and `ref` wrappers, and what those said about it. */
export interface Core<Type = Shape> {
  readonly type: Type;
  readonly nullable: boolean;
  /** The schema's names for it, outermost first. */
  readonly names: readonly string[];
}

const typeIndexes = new WeakMap<ApiIr, Map<string, NamedShape>>();

export function namedType(api: ApiIr, name: string): NamedShape | undefined {
  let index = typeIndexes.get(api);
  if (!index) typeIndexes.set(api, (index = new Map(api.types.map((type) => [type.name, type]))));
  return index.get(name);
}

/** Unwraps a shape, or a type that adds its own kinds to those of shapes. */
export function coreOf(wrapped: Shape, api: ApiIr): Core;
export function coreOf<Type extends { readonly kind: string }>(
  wrapped: Type,
  api: ApiIr,
): Core<Type | Shape>;
export function coreOf(wrapped: Shape, api: ApiIr): Core {
  const names: string[] = [];
  let type = wrapped;
  let nullable = false;
  for (;;) {
    if (type.kind === 'nullable') {
      nullable = true;
      type = type.inner;
    } else if (type.kind === 'ref') {
      const named = names.includes(type.name) ? undefined : namedType(api, type.name);
      names.push(type.name);
      type = named?.shape ?? { kind: 'unknown' };
    } else {
      if (type.kind === 'object' && type.typeName !== undefined) names.push(type.typeName);
      return { type, nullable, names };
    }
  }
}
