import type { Shape } from './api.js';

/** Stored formats spell out every result up to this size, so it must not change. */
const MOST_SPELT_FIELDS = 200_000;

interface Size {
  /** The paths of keys, each counted once however many members of a union have it. */
  readonly paths: number;
  /** The fields if every member of every union were written out. */
  readonly fields: number;
  readonly levels: number;
}

const sizes = new WeakMap<Shape, Size>();

/** Whether the shape can be handled only by visiting each shared selection once. */
export function isTooLargeToSpell(shape: Shape): boolean {
  return sizeOf(shape).fields > MOST_SPELT_FIELDS;
}

export function sizeOf(shape: Shape): Size {
  if (shape.kind === 'nullable') return sizeOf(shape.inner);
  if (shape.kind === 'list') return sizeOf(shape.item);
  if (shape.kind !== 'object' && shape.kind !== 'union') return { paths: 1, fields: 1, levels: 0 };
  let size = sizes.get(shape);
  if (size === undefined) {
    const byKey = new Map<string, number>();
    let [fields, levels] = [0, 0];
    for (const member of shape.kind === 'union' ? shape.members : [shape]) {
      for (const { key, shape: inner } of member.kind === 'object' ? member.fields : []) {
        const part = sizeOf(inner);
        byKey.set(key, Math.max(part.paths, byKey.get(key) ?? 0));
        fields += part.fields;
        levels = Math.max(levels, part.levels + 1);
      }
    }
    const paths = [...byKey.values()].reduce((sum, count) => sum + count, 0);
    sizes.set(shape, (size = { paths, fields, levels }));
  }
  return size;
}
