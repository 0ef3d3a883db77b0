import type { EntryBase } from '../../../ir/app.js';
import type { Optimistic, Write } from '../../../ir/writes.js';
import { inside, keyOf } from '../../linker.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { argumentNames } from './argument-names.js';
import { linkDeletion } from './deletion.js';
import { linkOptimistic } from './optimistic.js';
import { withOwnRow } from './own-row.js';
import { refusalSigns } from './refusal-signs.js';

/** What a write does to rows. `inResult` are the models that its result has. */
export function linkWrite(
  site: EntrySite,
  base: EntryBase,
  inResult: ReadonlySet<LinkedModel>,
): Omit<Write, 'invalidates'> {
  const { options, operation, at, linker, models } = site;
  const { offline = false, optimistic: changes = [] } = options;
  if (changes.length > 0 && !offline) {
    linker.error(
      'link/invalid-option',
      '`optimistic` is for a queued write.',
      keyOf(inside(at, 'optimistic')),
      'Add `offline: true`.',
    );
  }
  const deletes = linkDeletion(site);
  const optimistic: Optimistic[] = [];
  const earlier: LinkedModel[] = [];
  for (const [index, change] of changes.entries()) {
    const changeAt =
      changes.length > 1 ? inside(at, 'optimistic', index) : inside(at, 'optimistic');
    const model = models.stored(change.model ?? '', inside(changeAt, 'model'));
    if (model === undefined) continue;
    const changeSite = { ...site, change, changeAt, model };
    const linked = linkOptimistic(changeSite, earlier, inResult);
    const placed =
      linked && index === 0 && !linked.each ? withOwnRow(linked, base, changeSite) : linked;
    if (placed) optimistic.push(placed);
    earlier.push(model);
  }
  const refusedWhen = refusalSigns(site);
  return {
    offline,
    endpoint: operation.endpoint,
    optimistic,
    ...(offline && { accepts: argumentNames(site) }),
    ...(refusedWhen && { refusedWhen }),
    ...(deletes && { deletes }),
  };
}
