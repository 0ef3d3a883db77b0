import { warningAt } from '../../../diagnostics/diagnostic.js';
import type { EntryBase } from '../../../ir/app.js';
import type { Paging, Pruning } from '../../../ir/reads.js';
import { coreOf } from '../../../ir/shapes.js';
import type { EntrySite } from '../entry-site.js';
import { findTarget } from '../../models/field-rules.js';
import { fromArguments } from '../from-arguments.js';
import { inside, keyOf } from '../../linker.js';
import type { LinkedModel } from '../../models/models.js';
import { findArgument } from '../../convert/find-path.js';
import { listed } from '../../convert/link-type.js';
import { Mismatch } from '../../convert/mismatch.js';
import { dottedSources, isScope, leavesOf, unfilteredArguments } from './arguments.js';
import { keysOf } from './result-paths.js';

/**
 * Links `prunes`: the rows to delete if a response lacks them. `inResult` are the result's models.
 */
export function linkPruning(
  site: EntrySite,
  { parent }: EntryBase,
  inResult: ReadonlySet<LinkedModel>,
  paging: Paging | undefined,
): Pruning | undefined {
  const { options, models, operation, api, linker } = site;
  if (options.prunes === undefined) return undefined;
  const at = inside(site.at, 'prunes');
  const model = models.stored(options.prunes.model, inside(at, 'model'));
  if (model === undefined) return undefined;
  if (options.sync !== undefined) {
    return linker.error(
      'link/invalid-option',
      'A sync gives only what has changed, so `prunes` cannot go with it.',
      keyOf(at),
      'Use `sync.deleted`, or `refresh({ reset: true })`.',
    );
  }
  if (!inResult.has(model) && !linker.failed) {
    return linker.error(
      'link/invalid-option',
      `\`${operation.name}\` gives no \`${model.name}\`, so it would delete every one.`,
      inside(at, 'model'),
    );
  }
  const named = Object.entries(options.prunes.where).flatMap(([column, path]) => {
    const place = inside(at, 'where', column);
    const found = findTarget(model.targets, column, keyOf(place), linker);
    const target = found && { ...found, shape: coreOf(found.shape, api).type };
    return (
      (target && fromArguments({ target, isId: true, options: { from: [path] } }, place, site)) ??
      []
    );
  });
  // The rows of another parent were never in this list.
  const parents = parent.filter(
    ({ key }) => model.parents.has(key) && !named.some((other) => other.key === key),
  );
  const where = [...named, ...parents];
  const ignored = (options.prunes.ignores ?? []).flatMap((path, index) => {
    const found = findArgument(operation.arguments, path, api);
    if (!(found instanceof Mismatch)) return keysOf(found).join('.');
    const lead = `\`${operation.name}\` has no argument \`${path}\``;
    return linker.mismatch(found, lead, inside(at, 'ignores', index)) ?? [];
  });
  const known = [...dottedSources(where), ...ignored];
  const unfiltered = unfilteredArguments(site, [
    ...known,
    ...(paging?.argument ? [paging.argument.join('.')] : []),
  ]);
  const isIn = (paths: readonly string[], path: string): boolean =>
    paths.some((own) => `${path}.`.startsWith(`${own}.`));
  const leaves = leavesOf(site);
  const filters = leaves.filter(
    ({ isRequired, dotted }) => isRequired && !isIn(unfiltered, dotted),
  );
  if (filters.length > 0) {
    const message = `Every call gives ${listed(filters.map(({ dotted }) => dotted))}, which may leave rows out, so nothing is pruned.`;
    const hint =
      'Name its column in `prunes.where`, or if it leaves no row out, name it in `prunes.ignores`.';
    linker.report(warningAt('link/filtered-prunes', message, keyOf(at), hint));
  }
  const isScoped = leaves.some((leaf) => isScope(leaf, site) && !isIn(known, leaf.dotted));
  return { model: model.name, where, unfiltered, isScoped };
}
