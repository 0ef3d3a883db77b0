import type { Pruning } from '../../ir/app.js';
import { coreOf } from '../../ir/shapes.js';
import type { EntrySite } from './entry-site.js';
import { findTarget } from '../models/field-rules.js';
import { fromArguments } from './from-arguments.js';
import { inside, keyOf } from '../linker.js';
import type { LinkedModel } from '../models/models.js';

/**
 * Links `prunes`: the rows to delete if a response lacks them. `inResult` are the result's models.
 */
export function linkPruning(
  site: EntrySite,
  inResult: ReadonlySet<LinkedModel>,
): Pruning | undefined {
  const { options, models, operation, api, linker } = site;
  if (options.prunes === undefined) return undefined;
  const at = inside(site.at, 'prunes');
  const model = models.stored(options.prunes.model, inside(at, 'model'));
  if (model === undefined) return undefined;
  if (options.paging !== undefined) {
    return linker.error(
      'link/invalid-option',
      'One page is never the complete set of rows, so `prunes` cannot go with `paging`.',
      keyOf(at),
    );
  }
  if (!inResult.has(model) && !linker.failed) {
    return linker.error(
      'link/invalid-option',
      `\`${operation.name}\` gives no \`${model.name}\`, so it would delete every one.`,
      inside(at, 'model'),
    );
  }
  const where = Object.entries(options.prunes.where).flatMap(([column, path]) => {
    const place = inside(at, 'where', column);
    const found = findTarget(model.targets, column, keyOf(place), linker);
    const target = found && { ...found, shape: coreOf(found.shape, api).type };
    return (
      (target && fromArguments({ target, isId: true, options: { from: [path] } }, place, site)) ??
      []
    );
  });
  return { model: model.name, where };
}
