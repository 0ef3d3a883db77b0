import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Shape } from '../../ir/api.js';
import { sizeOf } from '../../ir/selection-size.js';
import type { Position } from '../../ir/source.js';

const MOST_FIELDS = 200_000;
const MOST_LEVELS = 100;

export function tooLarge(name: string, at: Position): Diagnostic {
  const message = `\`${name}\` has more than ${MOST_FIELDS} fields or ${MOST_LEVELS} levels once its fragments are expanded.`;
  return errorAt('graphql/too-large', message, at, 'Split it into smaller operations.');
}

/** A few fragments that each spread the next twice expand to millions of fields. */
export function isTooLarge(shape: Shape): boolean {
  const { paths, levels } = sizeOf(shape);
  return paths > MOST_FIELDS || levels > MOST_LEVELS;
}

/** graphql-js has given up checking that the fields of one name can be merged. */
export function tooManyComparisons(name: string, at: Position): Diagnostic {
  const message = `\`${name}\` repeats fields or fragments so often that checking them takes more than 500,000 comparisons.`;
  return errorAt('graphql/too-large', message, at, 'Spread fewer fragments in one selection.');
}
