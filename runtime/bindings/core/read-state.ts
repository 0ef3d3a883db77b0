import type { PagedRead, Read, ReadOptions, ReadState } from '../../app/reads/read.js';
import type { WatchOptions } from './watch.js';

export interface UseReadOptions extends ReadOptions, WatchOptions {}

export type AnyRead<Data> = Read<Data> & Partial<PagedRead<Data>>;

export const READ_LOADING: ReadState<never> = {
  status: 'loading',
  data: undefined,
  error: undefined,
  fromCache: false,
  fetching: false,
  stale: false,
  hasMore: false,
};

export interface ReadActions {
  /** Asks the server now. */
  readonly refresh: () => Promise<void>;
}

export interface PagedReadActions {
  /** Fetches the loaded pages again; with `reset`, keeps only the first page. */
  readonly refresh: (options?: { readonly reset?: boolean }) => Promise<void>;
  /** Adds the next page, if there is one. */
  readonly loadMore: () => Promise<void>;
  /** Adds pages until there are no more. */
  readonly loadAll: () => Promise<void>;
}

/** A read's actions for event handlers. They never reject, since a failure shows in the state. */
export function readActions<Data>(read: () => AnyRead<Data> | undefined): PagedReadActions {
  return {
    refresh: (options) => settled(read()?.refresh(options)),
    loadMore: () => settled(read()?.loadMore?.()),
    loadAll: () => settled(read()?.loadAll?.()),
  };
}

async function settled(pending: Promise<unknown> | undefined): Promise<void> {
  await Promise.allSettled([pending]);
}
