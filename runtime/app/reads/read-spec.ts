import type { ReadQuery } from '../../database/read-query.js';
import type { Session } from '../../database/session.js';
import type { Age } from '../../values/age.js';
import type { KeyPath } from '../../values/paths.js';
import type { ResultName, StoredResult } from '../cache/results.js';
import type { Store } from '../cache/store.js';
import type { EntrySpec, Mapper, RowsSpec } from '../spec.js';

/**
 * Where a read looks for its data.
 * - `network-first`: the server; the cache when the server is unreachable or failing.
 * - `cache-first`: the cache while it is fresh; otherwise as `network-first`.
 * - `cache-and-network`: the cache at once, while the server is asked too.
 * - `network-only`: the server. The answer is still stored.
 * - `cache-only`: the cache, however old.
 */
export type Policy =
  'network-first' | 'cache-first' | 'cache-and-network' | 'network-only' | 'cache-only';

/** For generated code: a repository entry that reads. */
export interface ReadSpec extends EntrySpec {
  readonly operation: string;
  readonly version: string;
  readonly policy?: Policy;
  readonly maxAge?: Age;
  readonly paging?: PagingSpec;
  readonly query?: (db: never, args: never) => ReadQuery<unknown>;
  readonly single?: boolean;
  readonly prunes?: PruneSpec;
  readonly lookup?: LookupSpec;
  /** Its data when it lists the children of a row that the server has not created yet. */
  readonly empty?: unknown;
  // Generated code imports what makes each of these, so an app without one does not carry it.
  readonly sync?: Sync;
  readonly live?: Live;
  readonly joined?: Joined;
}

/** One entry with its arguments. */
export interface ReadRequest extends ResultName {
  readonly spec: ReadSpec;
  readonly args: unknown;
  /** Its arguments hold a temporary value, so it cannot be sent yet. */
  readonly isWaiting?: boolean;
}

export interface PagingSpec {
  readonly by: 'offset' | 'page' | 'cursor' | 'url';
  readonly argument?: KeyPath;
  readonly items: KeyPath;
  readonly alongside?: KeyPath;
  readonly next?: KeyPath;
  readonly hasMore?: KeyPath;
  readonly total?: KeyPath;
  readonly firstPage?: number;
  readonly parameters?: Readonly<Record<string, 'string' | 'number'>>;
  /** The path from an item to the row, or object with an `id`, that tells it from the others. */
  readonly identity?: KeyPath | false;
  /** Reads what no path in the result can give. */
  readonly signals?: (data: unknown, headers: Headers) => PageSignals;
}

/** What an answer says of the pages after it. A `next` of null ends the list. */
export interface PageSignals {
  readonly next?: unknown;
  readonly hasMore?: boolean;
  readonly total?: number;
  /** Several items may share a position, as they may a timestamp. */
  readonly mayTie?: boolean;
}

export interface PruneSpec extends RowsSpec {
  readonly where: Mapper;
  /** The dotted paths of the arguments that are no filter. A call with any other prunes nothing. */
  readonly unfiltered?: readonly string[];
  /** An argument chooses the list, and `where` has no column for it. */
  readonly isScoped?: boolean;
}

/** How a read of one row finds it in its table. */
export interface LookupSpec {
  readonly table: string;
  /** The columns of the key or address. `where` gives them, and may give others that must match. */
  readonly by: readonly string[];
  readonly where: Mapper;
  /** The dotted paths of the arguments that it takes account of. Any other may change the answer. */
  readonly knows: readonly string[];
  /** An argument names a parent that the row does not record, so a 404 may be that parent's. */
  readonly isLoose?: boolean;
  /** Where the row is in the result. */
  readonly at: KeyPath;
  /** Absent when the operation selects more than the tables hold. */
  readonly outline?: Outline;
}

/** How to make a value of a result's type from a row alone. */
export type Outline =
  | { readonly value: unknown }
  /** True only of a row that was just created, such as an empty list of children. */
  | { readonly whenNew: unknown }
  | { readonly fields: Readonly<Record<string, Outline>> }
  | RowOutline;

export interface RowOutline {
  readonly table: string;
  readonly selected?: readonly string[];
  /** Keys that another read leaves out, so that a null in them may mean "never fetched". */
  readonly unsure?: readonly string[];
  /** Another read leaves a column at its default, so only a row that was just created is known. */
  readonly isNewOnly?: boolean;
  readonly extras?: Readonly<Record<string, Outline>>;
  /** For a related row: the column of the enclosing row that holds its key. */
  readonly via?: string;
  /** In place of `via`: the enclosing row's columns, and the key or address that they refer to. */
  readonly link?: readonly [columns: readonly string[], references: readonly string[]];
  readonly nullable?: boolean;
  readonly optional?: boolean;
}

/** Fetches and stores what has changed. Gives the error of a row that could not be stored. */
export type Sync = (
  store: Store,
  request: ReadRequest,
  options: { readonly isReset: boolean; readonly signal: AbortSignal },
) => Promise<Error | undefined>;

/** Keeps a stream open for a watcher. */
export type Live = (store: Store, args: unknown, listener: LiveListener) => LiveSubscription;

export interface LiveListener {
  /** The result may lack a change: the stream is open again after a gap, or it `refreshes`. */
  onResume(): void;
  /** The stream was refused, or an item could not be stored. */
  onError(error: Error): void;
}

export interface LiveSubscription {
  /** Connects now, if the stream is waiting to or has given up. */
  retry(): void;
  stop(): void;
}

/** Shows created rows in a read's results, until the server's own list has them. */
export interface Joined {
  /** Gives a function that adds them to a result's data. It adds what they depend on to `topics`. */
  load(
    store: Store,
    session: Session,
    request: ReadRequest,
    topics: string[],
  ): Promise<(data: unknown, result: StoredResult | undefined) => unknown>;
  /** Forgets the rows that no result needs to be told of any more. */
  tidy(tx: Session, request: ReadRequest): Promise<void>;
}
