import type { Shape } from './api/index.js';

export type ObjectShape = Extract<Shape, { kind: 'object' }>;
export type UnionShape = Extract<Shape, { kind: 'union' }>;

/** With `futureProof`, what stands for an enum value or a type that the schema does not list. */
export const OTHER = '%other';

/** The shapes directly inside one. */
export function innerShapes(shape: Shape): readonly Shape[] {
  if (shape.kind === 'nullable') return [shape.inner];
  if (shape.kind === 'list') return [shape.item];
  if (shape.kind === 'union') return shape.members;
  if (shape.kind !== 'object') return [];
  return [...shape.fields.map((field) => field.shape), ...(shape.rest ? [shape.rest] : [])];
}

/** The values that an object's `__typename` may have. */
export function typeNamesOf(shape: Shape): readonly (string | number | boolean)[] {
  const tag = shape.kind === 'object' && shape.fields.find(({ key }) => key === '__typename');
  return tag && tag.shape.kind === 'enum' ? tag.shape.values : [];
}

/** Nothing for a pattern in another dialect, which JavaScript would reject or misread. */
export function regExpOf(pattern: string | undefined): RegExp | undefined {
  if (!pattern || /\\[AZzhQ]|\[:\w+:\]|\(\?[a-z-]+[:)]|^\/.*\/[a-z]*$/.test(pattern))
    return undefined;
  try {
    return new RegExp(pattern, /\\[pP]\{|\\u\{|[\u{10000}-\u{10FFFF}]/u.test(pattern) ? 'u' : '');
  } catch {
    return undefined;
  }
}
