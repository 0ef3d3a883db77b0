import type { Session } from '../../../database/session.js';
import { toMilliseconds } from '../../../values/age.js';
import { valueAt } from '../../../values/paths.js';
import { RESULTS, resultTopic, type StoredResult } from '../../cache/results.js';
import type { Store } from '../../cache/store.js';
import { GONE } from '../../cache/unpack.js';
import { changesOf, unknownPartOf } from '../changes.js';
import { JoinedPages } from '../paging/joined-pages.js';
import type { ReadRequest } from '../read-spec.js';
import type { FillOptions } from './fill-skeleton.js';
import { fillOutline, findNamedRow } from './lookup.js';
import { PageViews, type Follow } from './page-views.js';
import { readThroughSql } from './through-sql.js';

/** What the cache has for a request. */
export interface Cached {
  readonly data: unknown;
  readonly hasMore: boolean;
  /** When it stops being fresh. */
  readonly expiresAt: number;
  readonly invalidated: number;
  /** Why some of the answer's rows are not in the data. */
  readonly error?: Error | undefined;
  /** It is the server's answer, of this many pages, which a full disk kept out of the cache. */
  readonly unstoredPages?: number;
}

/** What a transaction has just stored, and need not read again. */
export interface JustStored {
  readonly result: StoredResult | undefined;
  readonly seen: FillOptions['seen'];
}

/** The topic of a result's pages being replaced, or of more being added. */
export function pagesTopic(id: string, change: 'replaced' | 'added'): string {
  return `${change} ${id}`;
}

/** Reads one request's data from the cache. With `onChange` it remembers, and reads only changes. */
export class ResultView {
  readonly request: ReadRequest;
  readonly pages: PageViews;
  readonly #store: Store;
  #onChange: (() => void) | undefined;
  #joined: JoinedPages | undefined;
  #isReplaced = true;
  #isForPaging = false;
  #stops: (() => void)[] = [];

  constructor(store: Store, request: ReadRequest, onChange?: () => void) {
    this.request = request;
    this.pages = new PageViews(store, request);
    this.#store = store;
    this.#onChange = onChange;
  }

  /** A view that is kept between calls of `loadMore`. */
  static forPaging(store: Store, request: ReadRequest): ResultView {
    const view = new ResultView(store, request, () => undefined);
    view.#isForPaging = true;
    return view;
  }

  /** Gives nothing on a miss. Calls must not overlap. */
  read(): Promise<Cached | undefined> {
    const follow = this.#followFromNow();
    return this.#store.session.transaction((tx) => this.readIn(tx, undefined, follow), {
      readOnly: true,
    });
  }

  async readIn(tx: Session, stored?: JustStored, follow?: Follow): Promise<Cached | undefined> {
    const { id, operation, spec } = this.request;
    const topics = [pagesTopic(id, 'added')];
    const isReplaced = this.#isReplaced || !follow;
    this.#isReplaced = false;
    try {
      if (stored) this.pages.take(stored.result);
      else await this.pages.load(tx, isReplaced);
      // The next page's position depends on which rows are missing, even if SQL gives the data.
      if (spec.query && this.#isForPaging) await this.pages.fill(tx, undefined, follow);
      const found = await (spec.query
        ? this.#throughSql(tx, topics)
        : this.#fromPages(tx, topics, stored?.seen, follow));
      return found && { ...this.#freshness(), ...found };
    } catch (error) {
      [this.#isReplaced, this.#joined] = [true, undefined];
      topics.push(...this.#store.tables.keys());
      throw error;
    } finally {
      for (const stop of this.#stops) stop();
      const replacing = [
        RESULTS,
        unknownPartOf(resultTopic(operation)),
        pagesTopic(id, 'replaced'),
      ];
      this.#stops = follow
        ? [follow(topics, () => undefined), follow(replacing, () => (this.#isReplaced = true))]
        : [];
    }
  }

  close(): void {
    this.#onChange = undefined;
    for (const stop of this.#stops) stop();
    this.pages.close();
  }

  #followFromNow(): Follow | undefined {
    if (!this.#onChange) return undefined;
    const changes = changesOf(this.#store);
    const since = changes.now();
    return (topics, wake) =>
      changes.follow(this.#onChange ? topics : [], since, () => {
        wake();
        this.#onChange?.();
      });
  }

  #freshness(): Omit<Cached, 'data'> {
    const { result } = this.pages;
    const { maxAge } = this.request.spec;
    const { pages = [], fetchedAt = 0, invalidated = 0 } = result ?? {};
    const lifetime = maxAge === undefined ? Infinity : toMilliseconds(maxAge);
    // A result from the future was stored before the clock was set back, and may be of any age.
    const isExpired = !result || invalidated > 0 || (lifetime < Infinity && fetchedAt > Date.now());
    return {
      hasMore: pages.at(-1)?.next !== undefined,
      expiresAt: isExpired ? 0 : fetchedAt + lifetime,
      invalidated,
    };
  }

  async #throughSql(tx: Session, topics: string[]): Promise<Found> {
    const { request, pages } = this;
    const read = await readThroughSql(this.#store, tx, request, pages.result?.pages ?? []);
    const { rows, tables, error } = read;
    topics.push(...tables);
    if (!pages.result && rows.length === 0 && !request.isWaiting) return undefined;
    return { data: request.spec.single ? (rows[0] ?? null) : rows, error };
  }

  async #fromPages(
    tx: Session,
    topics: string[],
    seen: FillOptions['seen'],
    follow: Follow | undefined,
  ): Promise<Found> {
    const { request, pages } = this;
    const { paging, lookup, joined, empty } = request.spec;
    const addJoined = await joined?.load(this.#store, tx, request, topics);
    const firstChanged = await pages.fill(tx, seen, follow);
    if (!this.#joined?.isWithin(Math.min(firstChanged, pages.values.length)))
      this.#joined = paging && new JoinedPages(paging);

    let found: Found;
    if (pages.result && pages.isWhole) {
      const isSingle = !this.#joined || (pages.values.length === 1 && !follow);
      found = { data: isSingle ? pages.values[0] : this.#joined?.join(pages.values) };
    }
    if (lookup && (!found || (!lookup.isLoose && valueAt(found.data, lookup.at) == null)))
      found = (await this.#fromTable(tx, topics)) ?? found;
    if (request.isWaiting && empty !== undefined) found ??= { data: empty };
    return found && addJoined ? { ...found, data: addJoined(found.data, pages.result) } : found;
  }

  /** Nothing says how old a row is that another read has stored, so it is never fresh. */
  async #fromTable(session: Session, topics: string[]): Promise<Found> {
    const { request } = this;
    const outline = request.spec.lookup?.outline;
    const key = outline && (await findNamedRow(this.#store, session, request, topics));
    if (!outline || key === undefined) return undefined;
    const drawing = { store: this.#store, session, topics, isNew: request.isWaiting ?? false };
    const data = await fillOutline(drawing, outline, key);
    return data === GONE ? undefined : { data, expiresAt: 0 };
  }
}

type Found = (Pick<Cached, 'data'> & Partial<Cached>) | undefined;
