import { sameValue } from '../../../values/same-value.js';
import { mergeIncoming } from '../../cache/ingest.js';
import { addPages, loadResult, type Page } from '../../cache/results.js';
import { serializeWithBlobs } from '../../storage/tagged-json.js';
import { identitiesIn } from '../paging/joined-pages.js';
import { stepBack, type Progress } from '../paging/positions.js';
import type { PagingSpec } from '../read-spec.js';
import type { PageViews } from '../view/page-views.js';
import { packPage, type Fetching, type PackedPage } from './fetching.js';
import { planPruning } from './prune.js';
import { depart, storeAnswer } from './store-answer.js';

/** Fetches and stores the page after those loaded. Gives the error of a row that was not stored. */
export async function loadMore(fetching: Fetching, loaded: PageViews): Promise<Error | undefined> {
  const { store, request, signal, onStoring } = fetching;
  const before = loaded.result?.pages ?? [];
  const sent = await depart(store, signal);
  const { start, wanted, absorbed } = await findStart(fetching, loaded, before);
  const fetched: PackedPage[] = [];
  for await (const answer of fetching.walk.from(start)) {
    const { count = 0, next, isRepeat } = answer.progress;
    const isLast = !isRepeat && (count >= wanted || next === undefined);
    const marks = { ...(absorbed > 0 && { absorbed }), ...(!isLast && { isRepeat: true }) };
    fetched.push(packPage(fetching, answer, marks));
    if (isLast) break;
  }
  const pages = fetched.map(({ page }) => page);
  const incoming = mergeIncoming(fetched.map(({ packed }) => packed));
  const remove =
    pages.at(-1)?.next === undefined
      ? await planPruning(store, request, [...before, ...pages], incoming, signal)
      : undefined;
  const bodies = await Promise.all(pages.map((page) => serializeWithBlobs(page)));
  const answer = { ...sent, incoming, remove, onStoring, result: [request, 'added'] as const };
  return storeAnswer(store, answer, async (tx, { about, error }) => {
    // Another tab may have refreshed the list, or added this page.
    const tail = (await loadResult(tx, request, before.length - 1))?.pages;
    if (tail?.length === 1 && sameValue(tail[0]?.next, before.at(-1)?.next))
      await addPages(tx, request, before.length, bodies, about);
    return error;
  });
}

interface Start {
  readonly start: Progress;
  /** The count of items to go on to. */
  readonly wanted: number;
  readonly absorbed: number;
}

/**
 * Each loaded item that the app deletes moves the later ones up by one, past a page number or an
 * offset. So the next page starts that much earlier. A deletion that is still queued may reach the
 * server at any time, so it counts again for each page.
 */
async function findStart(
  { store, request }: Fetching,
  loaded: PageViews,
  pages: readonly Page[],
): Promise<Start> {
  const paging = request.spec.paging as PagingSpec;
  const { next, count = 0, absorbed = 0, total = 0, size: lastSize = 0 } = pages.at(-1) as Page;
  const plain = { start: { next, count, total, size: lastSize }, wanted: 0, absorbed };
  const holes = new Map(
    [...loaded.holes.values()].flat().map((hole) => [hole[0].name + hole[1], hole]),
  );
  const size = pages[0]?.count ?? 0;
  if (holes.size <= absorbed || size === 0) return plain;
  const back = stepBack(paging, request.args, next, holes.size - absorbed, size);
  // Items that come twice can only be dropped if they have an identity.
  if (!back || identitiesIn(paging, loaded.values[0]).includes(undefined)) return plain;
  let settled = 0;
  for (const [table, id] of holes.values())
    if (!(await store.overlay?.isPending(store.session, table, id))) settled++;
  return {
    start: {
      next: back.position,
      count: Math.max(0, count - back.items),
      total: total - back.items,
      size,
    },
    wanted: count - Math.max(0, settled - absorbed) + size,
    absorbed: settled,
  };
}
