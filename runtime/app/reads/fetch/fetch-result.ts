import { classified } from '../../../transport/classify.js';
import type { Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import { PageWalk } from '../paging/walk-pages.js';
import type { ReadRequest } from '../read-spec.js';
import { ResultView, type Cached } from '../view/result-view.js';
import type { Fetching } from './fetching.js';
import { loadMore } from './load-more.js';
import { refresh, withError, type Reach } from './refresh.js';
import { isDiskFull } from './unstored.js';

/** A refresh, the `next` page, or `every` page to the end. */
export type Extent = Reach | 'next' | 'every';

export interface FetchOptions extends Pick<Fetching, 'signal' | 'onStoring'> {
  readonly extent: Extent;
  /** Gives the view that remembers the pages which are loaded. */
  readonly keptView: () => ResultView;
}

/** How many pages were last shown of each result that a full disk has kept out of the cache. */
const unstoredPages = /* @__PURE__ */ new WeakMap<Store, Map<string, number>>();

/** Asks the server, stores its answer, and gives what the cache then has. */
export async function fetchResult(
  store: Store,
  request: ReadRequest,
  { extent, signal, onStoring, keptView }: FetchOptions,
): Promise<Cached | undefined> {
  if (request.isWaiting) {
    const message = 'This read names a row that the server has not created yet.';
    throw classified(new RepositoryError('unsendable', message), { verdict: 'unreachable' });
  }
  const { sync } = request.spec;
  if (sync) {
    const error = await sync(store, request, { isReset: extent === 'first', signal });
    onStoring?.();
    return withError(await new ResultView(store, request).read(), error);
  }
  const fetching = { store, request, signal, walk: new PageWalk(store, request, signal) };
  const counts = unstoredPages.get(store) ?? new Map<string, number>();
  unstoredPages.set(store, counts);
  const unstored = counts.get(request.id);
  const storing = { ...fetching, onStoring };
  let cached: Cached | undefined;
  if (extent === 'every') cached = await loadAll(fetching, keptView());
  else if (extent === 'next') cached = await loadNext(storing, keptView(), unstored);
  else cached = await refresh(storing, extent === 'first' ? extent : (unstored ?? extent));
  if (cached?.unstoredPages === undefined) counts.delete(request.id);
  else counts.set(request.id, cached.unstoredPages);
  return cached;
}

/** With a full disk the earlier pages cannot be added to, so they are fetched again with the next. */
async function loadNext(
  fetching: Fetching,
  view: ResultView,
  unstored: number | undefined,
): Promise<Cached | undefined> {
  if (unstored !== undefined) return refresh(fetching, unstored + 1);
  const cached = await view.read();
  const { result } = view.pages;
  if (!result) return refresh(fetching, 'first');
  if (result.pages.at(-1)?.next === undefined) return cached;
  try {
    const error = await loadMore(fetching, view.pages);
    return withError(await view.read(), error);
  } catch (error) {
    if (!isDiskFull(error)) throw error;
    return refresh(anew(fetching), result.pages.length + 1);
  }
}

/** Goes on from the pages that are loaded. A list that is complete or invalidated is fetched anew. */
async function loadAll(fetching: Fetching, view: ResultView): Promise<Cached | undefined> {
  let cached = await view.read();
  let error: Error | undefined;
  if (!cached?.hasMore || cached.invalidated > 0) {
    const fresh = await refresh(fetching, 'place');
    if (fresh?.unstoredPages) return fresh.hasMore ? refresh(anew(fetching), Infinity) : fresh;
    error = fresh?.error;
    cached = await view.read();
  }
  try {
    while (cached?.hasMore) {
      const failure = await loadMore(fetching, view.pages);
      error ??= failure;
      cached = await view.read();
    }
  } catch (failure) {
    if (!isDiskFull(failure)) throw failure;
    return refresh(anew(fetching), Infinity);
  }
  return withError(cached, error);
}

/** A walk refuses a page that it has seen, so going over them again takes a new one. */
function anew(fetching: Fetching): Fetching {
  const { store, request, signal } = fetching;
  return { ...fetching, walk: new PageWalk(store, request, signal) };
}
