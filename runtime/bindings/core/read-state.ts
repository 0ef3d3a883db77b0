import type { PagedRead, Read, ReadState } from '../../app/reads/read.js';

export const READ_LOADING: ReadState<never> = {
  status: 'loading',
  data: undefined,
  error: undefined,
  fromCache: false,
  fetching: false,
  stale: false,
  hasMore: false,
};

interface ReadActions {
  readonly refresh: (options?: { readonly reset?: boolean }) => Promise<void>;
  readonly loadMore: () => Promise<void>;
  readonly loadAll: () => Promise<void>;
}

/** A read's actions for event handlers. They never reject, since a failure shows in the state. */
export function readActions<Data>(
  read: (Read<Data> & Partial<PagedRead<Data>>) | undefined,
): ReadActions {
  return {
    refresh: (options) => settled(read?.refresh(options)),
    loadMore: () => settled(read?.loadMore?.()),
    loadAll: () => settled(read?.loadAll?.()),
  };
}

async function settled(pending: Promise<unknown> | undefined): Promise<void> {
  await Promise.allSettled([pending]);
}
