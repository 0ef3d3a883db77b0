import { throwIfAborted } from '../../../values/abort.js';
import { ApiError } from '../../../transport/api-error.js';
import { sameValue } from '../../../values/same-value.js';
import type { Store } from '../../cache/store.js';
import { serialize } from '../../storage/tagged-json.js';
import { listAt } from '../paths.js';
import type { ReadRequest } from '../read-spec.js';
import { advance, pageCall, type Progress } from './positions.js';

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
    const { spec, args } = this.#request;
    const { paging } = spec;
    const signal = this.#signal;
    let progress = start;
    do {
      throwIfAborted(signal);
      const { args: own, ...options } =
        paging && progress ? pageCall(paging, args, progress.next) : { args };
      const { data, head } = await this.#store.call(
        spec,
        own,
        { ...options, signal },
        { defersErrors: true },
      );
      progress = paging ? advance(paging, args, progress, data, head.headers) : {};
      if (paging) this.#checkProgress(listAt(data, paging.items), progress.next);
      yield { data, progress };
    } while (progress.next !== undefined);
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
