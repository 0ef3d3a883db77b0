import type { Policy } from './read-spec.js';

export interface ReadOptions {
  /** Overrides the entry's policy. */
  readonly policy?: Policy | undefined;
}

/** Data, and where it came from. */
export interface ReadResult<Data> {
  readonly data: Data;
  /** It is not what the server has just said. */
  readonly fromCache: boolean;
  /** Why cached data stands in for the server's answer, or why a row of the answer is missing. */
  readonly error: Error | undefined;
  /** It is older than `maxAge`, or a write has invalidated it. */
  readonly stale: boolean;
  /** For a paged read, whether `loadMore` has anything to load. */
  readonly hasMore: boolean;
}

/** What a watcher is told. Its status is `success` whenever there is data, even beside an error. */
export type ReadState<Data> = Omit<ReadResult<Data>, 'data' | 'error'> & {
  /** A request is under way. */
  readonly fetching: boolean;
} & (
    | { readonly status: 'loading'; readonly data: undefined; readonly error: undefined }
    | { readonly status: 'success'; readonly data: Data; readonly error: Error | undefined }
    | { readonly status: 'error'; readonly data: undefined; readonly error: Error }
  );

/** A repository entry with its arguments. Nothing happens until one of its methods is called. */
export interface Read<Data> {
  /** Whether both are of one entry of one app, with equal arguments. */
  equals(other: Read<unknown>): boolean;
  /** The data, by the policy. Rejects when the policy allows none. */
  get(options?: ReadOptions): Promise<ReadResult<Data>>;
  /** Asks the server now, as `network-first` does, and tells every watcher. */
  refresh(): Promise<ReadResult<Data>>;
  /** Tells the state now and whenever it changes. Returns the function that stops it. */
  watch(listener: (state: ReadState<Data>) => void, options?: ReadOptions): () => void;
}

/** A read whose list grows page by page. */
export interface PagedRead<Data> extends Read<Data> {
  /** Adds the next page, if there is one, and gives all pages so far. */
  loadMore(): Promise<ReadResult<Data>>;
  /** Adds pages until there are no more, and gives them all. A complete list is fetched again. */
  loadAll(): Promise<ReadResult<Data>>;
  /** Fetches again as far as the last loaded item; with `reset`, goes back to the first page. */
  refresh(options?: { readonly reset?: boolean }): Promise<ReadResult<Data>>;
}
