import { valueAt, type KeyPath } from '../../../values/paths.js';
import { listAt } from '../paths.js';
import type { PagingSpec } from '../read-spec.js';
import { identityOf, withPart } from '../view/identity.js';

/** The path from each item of one of a paged read's lists to what identifies it. */
export function identityPath(paging: PagingSpec, list: KeyPath = paging.items): KeyPath | false {
  if (paging.identity === false) return false;
  // Output from before the linker gave `identity` lacks it. Only an edge stands for its `node`.
  return (list === paging.items && paging.identity) || (list.at(-1) === 'edges' ? ['node'] : []);
}

/** The identity of each item in a page's data. */
export function identitiesIn(paging: PagingSpec, data: unknown): (string | undefined)[] {
  const at = identityPath(paging);
  return listAt(data, paging.items).map((item) => identityOf(item, at));
}

/** Puts the items of all pages into the last, each where it first came. A page is gone over once. */
export class JoinedPages {
  readonly #paging: PagingSpec;
  readonly #lists: readonly { path: KeyPath; items: unknown[]; seen: Set<string | undefined> }[];
  #count = 0;
  #last: unknown;

  constructor(paging: PagingSpec) {
    this.#paging = paging;
    const paths = paging.alongside ? [paging.items, paging.alongside] : [paging.items];
    this.#lists = paths.map((path) => ({ path, items: [], seen: new Set() }));
  }

  /** Whether it has taken in no more than this many pages. */
  isWithin(count: number): boolean {
    return this.#count <= count;
  }

  /** `pages` must start with those of earlier calls. */
  join(pages: readonly unknown[]): unknown {
    for (const page of pages.slice(this.#count)) {
      if (valueAt(page, this.#paging.items) == null) continue;
      this.#last = page;
      for (const { path, items, seen } of this.#lists) {
        const at = identityPath(this.#paging, path);
        const own = listAt(page, path);
        const identities = own.map((item) => identityOf(item, at));
        own.forEach((item, index) => seen.has(identities[index]) || items.push(item));
        for (const identity of identities) if (identity !== undefined) seen.add(identity);
      }
    }
    this.#count = pages.length;
    if (this.#last === undefined) return pages[0];
    return this.#lists.reduce<unknown>(
      (data, { path, items }) =>
        valueAt(data, path) == null ? data : withPart(data, path, items.slice()),
      this.#last,
    );
  }
}
