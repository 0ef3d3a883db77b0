import { classify } from '../../../transport/classify.js';
import { valueAt } from '../../../values/paths.js';
import { mergeIncoming } from '../../cache/ingest.js';
import { addPages, dropPages, loadResult, type StoredResult } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import { listRows } from '../../rows/load-rows.js';
import { serializeWithBlobs } from '../../storage/tagged-json.js';
import { identitiesIn } from '../paging/joined-pages.js';
import { ReadingPlace } from '../paging/reading-place.js';
import type { PagingSpec, ReadRequest } from '../read-spec.js';
import { unpackRows } from '../view/fill-skeleton.js';
import { ResultView, type Cached } from '../view/result-view.js';
import { packPage, type Fetching, type PackedPage } from './fetching.js';
import { forgetResult, removalOfNamedRow } from './gone.js';
import { planPruning } from './prune.js';
import { depart, storeAnswer } from './store-answer.js';
import { unstoredAnswer } from './unstored.js';

/**
 * How far a refresh of a paged read goes.
 * - `first`: the first page.
 * - `place`: as far as the last item that was loaded.
 * - `loaded`: the same once `loadMore` was used. A first page alone stays the first page.
 */
export type Reach = 'first' | 'place' | 'loaded';

/**
 * Asks the server, replaces the result in one transaction, and gives what the cache then has.
 * A number for `reach` is a count of pages.
 */
export async function refresh(
  fetching: Fetching,
  reach: Reach | number,
): Promise<Cached | undefined> {
  const { store, request, signal, onStoring } = fetching;
  const { lookup, joined } = request.spec;
  const sent = await depart(store, signal);
  const fetched: PackedPage[] = [];
  let isNull = false;
  try {
    const isEnough = await stopRule(fetching, reach, fetched);
    for await (const answer of fetching.walk.from()) {
      isNull = !!lookup && valueAt(answer.data, lookup.at) === null;
      fetched.push(packPage(fetching, answer, fetched[0] ? {} : { seen: sent.stamp.seen }));
      if (isEnough()) break;
    }
  } catch (error) {
    if (classify(error).verdict !== 'gone') throw error;
    if (fetched.length === 0) {
      await forgetResult(store, request, sent);
      throw error;
    }
    // The list has shrunk, and this server answers so for a page past the end.
  }
  const pages = fetched.map(({ page }) => page);
  const incoming = mergeIncoming(fetched.map(({ packed }) => packed));
  const isComplete = pages.at(-1)?.next === undefined;
  const remove = isNull
    ? removalOfNamedRow(store, request)
    : isComplete
      ? await planPruning(store, request, pages, incoming, signal)
      : undefined;
  const bodies = await Promise.all(pages.map((page) => serializeWithBlobs(page)));
  const answer = { ...sent, incoming, remove, onStoring, result: [request, 'replaced'] as const };
  const [cached, error] = await storeAnswer(
    store,
    answer,
    async (tx, { newer, about, seen, error }) => {
      let result = newer.at('result', request.id) > 0 ? await loadResult(tx, request) : undefined;
      if (result === undefined) {
        await dropPages(tx, request);
        await addPages(tx, request, 0, bodies, about);
        await joined?.tidy(tx, request);
        result = { ...about, pages };
      }
      return [await new ResultView(store, request).readIn(tx, { result, seen }), error] as const;
    },
  ).catch(async (failure) => [await unstoredAnswer(fetching, fetched, failure)] as const);
  return withError(cached, error);
}

/** The error of a row that could not be stored goes beside the data, or in its place. */
export function withError(
  cached: Cached | undefined,
  error: Error | undefined,
): Cached | undefined {
  if (error && !cached) throw error;
  return cached && error ? { ...cached, error } : cached;
}

/** A created row counts as loaded only in a complete list. In another, its place may be far away. */
async function loadedItems(
  store: Store,
  request: ReadRequest,
  paging: PagingSpec,
  stored: StoredResult,
): Promise<(string | undefined)[]> {
  const view = new ResultView(store, request);
  if (request.spec.joined && stored.pages.at(-1)?.next === undefined)
    return identitiesIn(paging, (await view.read())?.data);
  view.pages.take(stored);
  await store.session.transaction((tx) => view.pages.fill(tx, undefined), { readOnly: true });
  return view.pages.values.flatMap((value) => identitiesIn(paging, value));
}

/** Gives a test of whether the pages so far are enough. It may drop some that were not needed. */
async function stopRule(
  { store, request }: Fetching,
  reach: Reach | number,
  fetched: PackedPage[],
): Promise<() => boolean> {
  if (typeof reach === 'number') return () => fetched.length >= reach;
  const { spec, args } = request;
  const { paging } = spec;
  const stored = paging && reach !== 'first' && (await loadResult(store.session, request));
  if (!stored || (reach === 'loaded' && stored.pages.length === 1)) return () => true;
  const depth = stored.pages.filter(({ isRepeat }) => !isRepeat).length;
  const place = new ReadingPlace(await loadedItems(store, request, paging, stored));
  let isReached = false;
  return () => {
    const { page, packed } = fetched.at(-1) as PackedPage;
    const rows = listRows(page, packed.rows);
    const data = unpackRows(store, spec.result, page, rows, parentValues(spec, args), true);
    isReached = place.isReachedBy(identitiesIn(paging, data)) || isReached;
    if (!isReached || fetched.length < depth) return false;
    if (page.next !== undefined) fetched.splice(Math.max(depth, place.pagesNeeded));
    return true;
  };
}
