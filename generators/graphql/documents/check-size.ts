import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Shape } from '../../ir/api.js';
import type { Position } from '../../ir/source.js';

const MOST_FIELDS = 200_000;
const MOST_LEVELS = 100;

interface Size {
  readonly fields: number;
  readonly levels: number;
}

const sizes = new WeakMap<Shape, Size>();

export function tooLarge(name: string, at: Position): Diagnostic {
  const message = `\`${name}\` has more than ${MOST_FIELDS} fields or ${MOST_LEVELS} levels once its fragments are expanded.`;
  return errorAt('graphql/too-large', message, at, 'Split it into smaller operations.');
}

/** A few fragments that each spread the next twice expand to millions of fields. */
export function isTooLarge(shape: Shape): boolean {
  const { fields, levels } = sizeOf(shape);
  return fields > MOST_FIELDS || levels > MOST_LEVELS;
}

function sizeOf(shape: Shape): Size {
  if (shape.kind === 'nullable') return sizeOf(shape.inner);
  if (shape.kind === 'list') return sizeOf(shape.item);
  if (shape.kind !== 'object' && shape.kind !== 'union') return { fields: 1, levels: 0 };
  let size = sizes.get(shape);
  if (size === undefined) {
    const parts = shape.kind === 'union' ? shape.members : shape.fields.map((field) => field.shape);
    let [fields, levels] = [0, 0];
    for (const part of parts.map(sizeOf)) {
      fields += part.fields;
      levels = Math.max(levels, part.levels);
    }
    sizes.set(shape, (size = { fields, levels: levels + Number(shape.kind === 'object') }));
  }
  return size;
}
