import { throwIfAborted } from '../../../values/abort.js';
import { ApiError } from '../../../transport/api-error.js';
import { classify } from '../../../transport/classify.js';
import { withValue } from '../../../values/paths.js';
import { sameValue } from '../../../values/same-value.js';
import type { Store } from '../../cache/store.js';
import { serialize } from '../../storage/tagged-json.js';
import { listAt } from '../paths.js';
import type { PagingSpec, ReadRequest } from '../read-spec.js';
import { identitiesIn } from './joined-pages.js';
import { advance, pageCall, stepBack, type Progress } from './positions.js';

export interface FetchedPage {
  readonly data: unknown;
  readonly progress: Progress;
  readonly headers: Headers;
}

/** A page or a position may come again by chance, but not this often. */
const MOST_REPEATS = 10;
/** If this many earlier pages are gone too, it is likely the whole list that is. */
const MOST_STEPS_BACK = 3;

/** Fetches a read's pages one by one, and fails where a server would keep it going for ever. */
export class PageWalk {
  readonly #store: Store;
  readonly #request: Pick<ReadRequest, 'spec' | 'args'>;
  readonly #signal: AbortSignal;
  readonly #visits = new Map<string, number>();
  #lastItems: unknown;
  #repeats = 0;

  constructor(store: Store, request: Pick<ReadRequest, 'spec' | 'args'>, signal: AbortSignal) {
    this.#store = store;
    this.#request = request;
    this.#signal = signal;
  }

  /** The pages after `start`, or from the first. A read without paging has one. */
  async *from(start?: Progress): AsyncGenerator<FetchedPage, void, undefined> {
    const { paging } = this.#request.spec;
    let before = start;
    do {
      const page = await this.#fetchOrEnd(before);
      if (paging) this.#checkProgress(listAt(page.data, paging.items), page.progress.next);
      if (paging && before) yield* this.#movedUp(paging, before, page);
      yield page;
      before = page.progress;
    } while (before.next !== undefined);
  }

  async #fetch(before: Progress | undefined): Promise<FetchedPage> {
    const { spec, args } = this.#request;
    const { paging } = spec;
    const signal = this.#signal;
    throwIfAborted(signal);
    const { args: own, ...options } =
      paging && before ? pageCall(paging, args, before.next) : { args };
    const { data, head } = await this.#store.call(
      spec,
      own,
      { ...options, signal },
      { defersErrors: true },
    );
    const { headers } = head;
    return { data, headers, progress: paging ? advance(paging, args, before, data, headers) : {} };
  }

  /**
   * Some servers answer 404 for a page past the end. The last page that they do give stands in for
   * it, since it has any items that deletions have moved up.
   */
  async #fetchOrEnd(
    before: Progress | undefined,
    stepsLeft = MOST_STEPS_BACK,
  ): Promise<FetchedPage> {
    const { spec, args } = this.#request;
    const { paging } = spec;
    try {
      return await this.#fetch(before);
    } catch (error) {
      if (!paging || !before || classify(error).verdict !== 'gone') throw error;
      const size = before.size || 1;
      const back = stepBack(paging, args, before.next, size, size);
      if (!back?.items || stepsLeft === 0) throw error;
      const count = Math.max(0, (before.count ?? 0) - back.items);
      const page = await this.#fetchOrEnd({ ...before, next: back.position, count }, stepsLeft - 1);
      const { next, ...progress } = page.progress;
      const saysMore = paging.by === 'url' || paging.next || paging.hasMore || 'total' in progress;
      if (next !== undefined && saysMore) throw error;
      const data = mayRepeat(paging, page.data)
        ? page.data
        : withValue(page.data, paging.items, []);
      return { ...page, data, progress };
    }
  }

  /**
   * When the total has fallen, others have deleted items, and as many may have moved up past the
   * page's offset or number. These are the pages that have them now.
   */
  async *#movedUp(
    paging: PagingSpec,
    before: Progress,
    { data, progress }: FetchedPage,
  ): AsyncGenerator<FetchedPage> {
    const lost = (before.total ?? 0) - (progress.total ?? Infinity);
    if (lost <= 0 || !mayRepeat(paging, data)) return;
    const back = stepBack(paging, this.#request.args, before.next, lost, before.size || 1);
    if (back === undefined) return;
    let at: Progress = { next: back.position, count: 0 };
    while (at.next !== undefined && (at.count ?? 0) < back.items) {
      const page = await this.#fetchOrEnd(at);
      // More have been deleted meanwhile.
      if ((page.progress.total ?? Infinity) < (progress.total ?? 0))
        return yield* this.#movedUp(paging, before, page);
      if (page.progress.count === at.count) return;
      at = page.progress;
      yield { ...page, progress: { ...before, isRepeat: true } };
    }
  }

  #checkProgress(items: readonly unknown[], next: unknown): void {
    const { name, paging } = this.#request.spec;
    const isRepeat =
      items.length > 0 && paging?.identity !== false && sameValue(items, this.#lastItems);
    [this.#lastItems, this.#repeats] = [items, isRepeat ? this.#repeats + 1 : 0];
    const position = serialize([next]);
    const visits = (this.#visits.get(position) ?? 0) + 1;
    this.#visits.set(position, visits);
    if (this.#repeats <= MOST_REPEATS && visits <= MOST_REPEATS) return;
    const message = `The pages of \`${name}\` never end: the server gives the same ones again. Check its \`paging\`.`;
    throw new ApiError('decode', message, { path: [...(paging?.items ?? [])] });
  }
}

/** Items that come twice can only be dropped if they have an identity. */
function mayRepeat(paging: PagingSpec, data: unknown): boolean {
  if (paging.identity !== undefined) return paging.identity !== false;
  return !identitiesIn(paging, data).includes(undefined);
}
