import type { ApiIr, Shape } from '../../ir/api.js';
import { coreOf } from '../../ir/shapes.js';
import { innerShapes } from '../../ir/type-graph.js';

const MOST_SHAPES = 500;

const answers = new WeakMap<Shape, boolean>();

/**
 * Whether a value's type leads to much of the schema. In an API whose objects all refer to each
 * other, such as Stripe's, following such a field would repeat the schema in every entry's output.
 */
export function isSprawling(root: Shape, api: ApiIr): boolean {
  const known = answers.get(root);
  if (known !== undefined) return known;
  const seen = new Set([root]);
  for (const shape of seen) {
    if (seen.size > MOST_SHAPES) break;
    for (const inner of innerShapes(coreOf(shape, api).type)) seen.add(inner);
  }
  answers.set(root, seen.size > MOST_SHAPES);
  return seen.size > MOST_SHAPES;
}
