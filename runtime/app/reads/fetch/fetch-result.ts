import { classified } from '../../../transport/classify.js';
import type { Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import { PageWalk } from '../paging/walk-pages.js';
import type { ReadRequest } from '../read-spec.js';
import { ResultView, type Cached } from '../view/result-view.js';
import type { Fetching } from './fetching.js';
import { loadMore } from './load-more.js';
import { refresh, withError, type Reach } from './refresh.js';

/** A refresh, the `next` page, or `every` page to the end. */
export type Extent = Reach | 'next' | 'every';

export interface FetchOptions extends Pick<Fetching, 'signal' | 'onStoring'> {
  readonly extent: Extent;
  /** Gives the view that remembers the pages which are loaded. */
  readonly keptView: () => ResultView;
}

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
  if (extent === 'every') return loadAll(fetching, keptView());
  if (extent !== 'next') return refresh({ ...fetching, onStoring }, extent);
  const view = keptView();
  const cached = await view.read();
  const { result } = view.pages;
  if (!result) return refresh({ ...fetching, onStoring }, 'first');
  if (result.pages.at(-1)?.next === undefined) return cached;
  const error = await loadMore({ ...fetching, onStoring }, view.pages);
  return withError(await view.read(), error);
}

/** Goes on from the pages that are loaded. A list that is complete or invalidated is fetched anew. */
async function loadAll(fetching: Fetching, view: ResultView): Promise<Cached | undefined> {
  let cached = await view.read();
  let error: Error | undefined;
  if (!cached?.hasMore || cached.invalidated > 0) {
    const fresh = await refresh(fetching, 'place');
    if (fresh?.isUnstored && !fresh.hasMore) return fresh;
    error = fresh?.error;
    cached = await view.read();
  }
  while (cached?.hasMore) {
    const failure = await loadMore(fetching, view.pages);
    error ??= failure;
    cached = await view.read();
  }
  return withError(cached, error);
}
