import { throwIfAborted } from '../../../values/abort.js';
import { ApiError } from '../../../transport/api-error.js';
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
}

/** A page or a position may come again by chance, but not this often. */
const MOST_REPEATS = 10;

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
      const page = await this.#fetch(before);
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
    return { data, progress: paging ? advance(paging, args, before, data, head.headers) : {} };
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
    // Items that come twice can only be dropped if they have an identity.
    if (lost <= 0 || paging.identity === false) return;
    if (!paging.identity && identitiesIn(paging, data).includes(undefined)) return;
    const back = stepBack(paging, before.next, lost, before.size || 1);
    if (back === undefined) return;
    let at: Progress = { next: back.position, count: 0 };
    while (at.next !== undefined && (at.count ?? 0) < back.items) {
      const page = await this.#fetch(at);
      if (page.progress.count === at.count) return;
      at = page.progress;
      yield { data: page.data, progress: { ...before, isRepeat: true } };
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
