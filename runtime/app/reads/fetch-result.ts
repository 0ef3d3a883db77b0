import { classified } from '../../transport/classify.js';
import { sameValue } from '../../values/same-value.js';
import { ingest, mergeIncoming } from '../cache/ingest.js';
import { appendToJournal, newerThan, stampRequest, type Touched } from '../cache/journal.js';
import type { Incoming } from '../cache/pack.js';
import { prune } from '../cache/prune.js';
import { loadResult, savePages, type Page, type ReadRequest } from '../cache/results.js';
import { parentValues, type Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { exclusively } from '../storage/sql.js';
import { serializeWithBlobs } from '../storage/tagged-json.js';
import { advance, pageCall, type Progress } from './paging.js';
import { present, readCache, type Lookup } from './read-cache.js';

/** `all` fetches as many pages as are stored. */
export type Extent = 'all' | 'first' | 'next';

export interface FetchHooks {
  readonly signal: AbortSignal;
  /** The server has answered, and storing begins. */
  onAnswer(): void;
}

/** Asks the server, stores the answer in one transaction, and gives what the cache then has. */
export async function fetchResult(
  store: Store,
  request: ReadRequest,
  extent: Extent,
  hooks: FetchHooks,
): Promise<Lookup> {
  const { session } = store;
  const { spec, id } = request;
  if (request.isWaiting) {
    const message = 'This read names a row that the server has not created yet.';
    throw classified(new RepositoryError('unsendable', message), { verdict: 'unreachable' });
  }
  const edited = new Set<string>();
  // A commit that stores an answer writes to the journal. Any other may hold the user's own SQL.
  const stopListening = session.database.onChange((tables) => {
    if (!tables?.includes('_tenon_journal')) tables?.forEach((table) => edited.add(table));
  });
  try {
    const stamp = await stampRequest(session);
    const before =
      (spec.paging && extent !== 'first' && (await loadResult(session, request))?.pages) || [];
    const first = extent === 'next' ? before.length : 0;
    const position = before[first - 1]?.next;
    if (first > 0 && position === undefined) {
      return await session.transaction((tx) => readCache(store, tx, request), { readOnly: true });
    }
    const { pages, incoming } = await fetchPages(
      store,
      request,
      before[first - 1],
      first > 0 ? 1 : before.length,
      hooks.signal,
    );
    await store.overlay?.beforeStoring?.(incoming.rows);
    hooks.onAnswer();
    const bodies = await Promise.all(pages.map((page) => serializeWithBlobs(page)));

    return await exclusively(session, async (tx) => {
      hooks.signal.throwIfAborted();
      const newer = await newerThan(tx, stamp, false);
      const touched: Touched = first > 0 ? {} : { result: [id] };
      const { seen: known, error } = await ingest(store, tx, incoming, {
        newer,
        touched,
        wasEdited: ({ name }) => edited.has(name),
      });
      if (!error) await prune(store, tx, request, incoming.rows, newer, touched);
      const seq = await appendToJournal(tx, stamp, false, touched);
      const current =
        first > 0 || newer.at('result', id) > 0 ? await loadResult(tx, request) : undefined;
      const follows =
        current?.pages.length === first && sameValue(current.pages.at(-1)?.next, position);
      if (first > 0 ? !follows : current) return present(store, tx, request, current, known);
      const about = {
        fetchedAt: Date.now(),
        invalidated: newer.isUnknown ? seq : newer.at('operation', spec.operation),
      };
      await savePages(tx, request, first, bodies, about);
      const { cached, tables } = await present(
        store,
        tx,
        request,
        { ...about, ...current, pages: [...(current?.pages ?? []), ...pages] },
        known,
      );
      if (error && !cached) throw error;
      return { cached: cached && { ...cached, error }, tables };
    });
  } finally {
    stopListening();
  }
}

async function fetchPages(
  store: Store,
  { spec, args }: ReadRequest,
  start: Progress | undefined,
  count: number,
  signal: AbortSignal,
): Promise<{ pages: Page[]; incoming: Incoming }> {
  const { paging } = spec;
  const pages: Page[] = [];
  const responses: Incoming[] = [];
  let progress = start;
  do {
    signal.throwIfAborted();
    const { args: pageArgs, ...options } =
      paging && progress ? pageCall(paging, args, progress.next) : { args };
    const { data: response } = await store.call(spec, pageArgs, { ...options, signal });
    const packed = store.pack(spec.result, response, parentValues(spec, args));
    progress = paging && advance(paging, args, progress, response);
    pages.push({ ...packed.skeleton, ...progress });
    responses.push(packed);
  } while (pages.length < count && progress?.next !== undefined);
  return { pages, incoming: mergeIncoming(responses) };
}
