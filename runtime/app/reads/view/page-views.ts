import type { Session } from '../../../database/session.js';
import { sameValue } from '../../../values/same-value.js';
import { loadResult, type Page, type StoredResult } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import { GONE } from '../../cache/unpack.js';
import type { ReadRequest } from '../read-spec.js';
import { fillSkeleton, type FillOptions, type Hole } from './fill-skeleton.js';
import { reuse } from './identity.js';

/** Has `wake` called when one of the topics changes. Gives the function that stops it. */
export type Follow = (topics: readonly string[], wake: () => void) => () => void;

interface PageView {
  readonly index: number;
  stop?: (() => void) | undefined;
}

/** A result's pages, each with its rows in place. Only a page that has changed is read again. */
export class PageViews {
  result: StoredResult | undefined;
  /** By page. */
  readonly values: unknown[] = [];
  readonly holes = new Map<number, readonly Hole[]>();
  readonly #store: Store;
  readonly #request: ReadRequest;
  readonly #views: PageView[] = [];
  readonly #outdated = new Set<PageView>();

  constructor(store: Store, request: ReadRequest) {
    this.#store = store;
    this.#request = request;
  }

  /** Reads the stored pages. Unless they were replaced, that is the last and any after it. */
  async load(session: Session, isReplaced: boolean): Promise<void> {
    const [request, known] = [this.#request, this.result];
    // The other pages of a sync only record which rows it has brought.
    if (request.spec.sync) return this.take(await loadResult(session, request, 0, 1));
    const last = (known?.pages.length ?? 0) - 1;
    const tail = known && !isReplaced ? await loadResult(session, request, last) : undefined;
    if (!known || !tail || !sameValue(tail.pages[0], known.pages[last]))
      return this.take(await loadResult(session, request));
    const invalidated = Math.max(known.invalidated, tail.invalidated);
    this.result = { ...known, invalidated, pages: known.pages.concat(tail.pages.slice(1)) };
  }

  take(result: StoredResult | undefined): void {
    const [before, pages = []] = [this.result?.pages, result?.pages];
    this.#keep(pages.length);
    for (const view of this.#views)
      if (!sameValue(before?.[view.index], pages[view.index])) this.#outdated.add(view);
    this.result = result;
  }

  /** Brings `values` up to date, and gives the number of the first page whose value has changed. */
  async fill(session: Session, seen: FillOptions['seen'], follow?: Follow): Promise<number> {
    const { spec, args } = this.#request;
    const pages = this.result?.pages ?? [];
    for (let index = this.#views.length; index < pages.length; index++)
      this.#outdated.add((this.#views[index] = { index }));
    const given = parentValues(spec, args);
    let first = Infinity;
    for (const view of [...this.#outdated]) {
      const { index } = view;
      const topics = follow && ([] as string[]);
      const page = pages[index] as Page;
      const filled = await fillSkeleton(this.#store, session, spec.result, page, {
        given,
        seen,
        topics,
      });
      const value = reuse(this.values[index], filled.value);
      if (value !== this.values[index]) first = Math.min(first, index);
      this.values[index] = value;
      if (filled.holes.length > 0 || value === GONE) this.holes.set(index, filled.holes);
      else this.holes.delete(index);
      this.#outdated.delete(view);
      view.stop?.();
      view.stop = follow?.(topics ?? [], () => this.#outdated.add(view));
    }
    return first;
  }

  get isWhole(): boolean {
    return ![...this.holes.keys()].some((index) => this.values[index] === GONE);
  }

  close(): void {
    for (const { stop } of this.#views) stop?.();
  }

  #keep(count: number): void {
    for (const view of this.#views.splice(count)) {
      view.stop?.();
      this.#outdated.delete(view);
      this.holes.delete(view.index);
    }
    this.values.splice(count);
  }
}
