import type { EntryBase } from '../../../ir/app.js';
import type { Write } from '../../../ir/writes.js';
import { inside, keyOf } from '../../linker.js';
import type { LinkedModel } from '../../models/models.js';
import type { EntrySite } from '../entry-site.js';
import { linkOptimistic } from './optimistic.js';
import { withOwnRow } from './own-row.js';
import { linkDeletion } from './row-ref.js';

/** What a write does to rows. `inResult` are the models that its result has. */
export function linkWrite(
  site: EntrySite,
  base: EntryBase,
  inResult: ReadonlySet<LinkedModel>,
): Omit<Write, 'invalidates'> {
  const { options, at, linker } = site;
  if (options.optimistic && !options.offline) {
    linker.error(
      'link/invalid-option',
      '`optimistic` is for a queued write.',
      keyOf(inside(at, 'optimistic')),
      'Add `offline: true`.',
    );
  }
  const deletes = linkDeletion(site);
  const change = linkOptimistic(site, inResult);
  const optimistic = change && withOwnRow(change, base, site);
  return {
    offline: options.offline ?? false,
    ...(deletes && { deletes }),
    ...(optimistic && { optimistic }),
  };
}
