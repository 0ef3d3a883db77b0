import type { Packed } from '../../cache/pack.js';
import type { Page } from '../../cache/results.js';
import { parentValues, type Store } from '../../cache/store.js';
import type { FetchedPage, PageWalk } from '../paging/walk-pages.js';
import type { ReadRequest } from '../read-spec.js';

/** One fetch of a read, however many requests it takes. */
export interface Fetching {
  readonly store: Store;
  readonly request: ReadRequest;
  readonly signal: AbortSignal;
  readonly walk: PageWalk;
  /** The server has answered for the last time, and storing begins. */
  readonly onStoring?: (() => void) | undefined;
}

export interface PackedPage {
  readonly page: Page;
  readonly packed: Packed;
}

export function packPage(
  { store, request: { spec, args } }: Fetching,
  { data, progress }: FetchedPage,
  marks?: Partial<Page>,
): PackedPage {
  const packed = store.pack(spec.result, data, parentValues(spec, args));
  return { packed, page: { ...packed.skeleton, ...progress, ...marks } };
}
