import type { ReadEntry } from '../../../ir/app.js';
import { linkBase } from '../entry-base.js';
import type { EntrySite } from '../entry-site.js';
import { linkLive } from './live.js';
import { linkPaging } from './paging.js';
import { linkPruning } from './pruning.js';
import { linkQuery } from './query.js';
import { ResultTree } from './result-tree.js';
import { linkSync } from './sync.js';

/** All of a read that does not depend on other entries. */
export function linkRead(name: string, site: EntrySite): ReadEntry {
  const { policy, maxAge, sync: syncOptions } = site.options;
  const mark = syncOptions && ([syncOptions.from, syncOptions.argument] as const);
  const { base, found, paging } = linkBase(name, site, (trees) => ({
    paging: linkPaging(site, new ResultTree(trees, site)),
    mark,
  }));
  const tree = new ResultTree(base, site);
  const query = linkQuery(site);
  const prunes = linkPruning(site, base, found.used, paging);
  const sync = linkSync(site, tree, paging);
  const live = linkLive(name, site);
  return {
    kind: 'read',
    ...base,
    ...(policy && { policy }),
    ...(maxAge !== undefined && { maxAge }),
    ...(paging && { paging }),
    ...(query && { query }),
    ...(prunes && { prunes }),
    ...(sync && { sync }),
    ...(live && { live }),
  };
}
