import type { CallOptions } from '../transport/options.js';
import type { SignOutOptions } from './account/sign-out.js';
import type { RefreshTokens } from './account/token-store.js';
import type { Eviction, EvictOptions } from './cache/evict.js';
import type { Queued } from './outbox/outbox.js';
import type { PagedRead } from './reads/read.js';
import type { ReadSpec } from './reads/read-spec.js';
import type { WriteSpec } from './writes/write-spec.js';

/** What every app can do. */
export interface ClosableApp {
  /** Stops watchers and requests, waits for online writes, and then closes the database. */
  close(): Promise<void>;
}

/** What an app with an API and a database can do. */
export interface SignedInApp<Transaction> extends ClosableApp {
  /**
   * Empties the models' tables, the cached results and the token stores, and discards answers that
   * are on their way. Rejects, and changes nothing, while the outbox holds writes.
   */
  signOut(options?: SignOutOptions<Transaction>): Promise<void>;
}

/** What an app with repositories can do. */
export interface CachingApp<Transaction> extends SignedInApp<Transaction> {
  /** Drops results that are too old or too many, and the rows that only responses ever wrote or needed. */
  evict(options: EvictOptions): Promise<Eviction>;
}

/** Like `ApiSetup`, for an API that has a token store. */
export type ApiWithTokens<Options, Client> = ApiSetup<
  Options & {
    /** Trades the stored tokens for new ones when the server rejects them. Giving nothing lets the calls fail. */
    readonly refreshTokens?: RefreshTokens<Client> | undefined;
  },
  Client
>;

/** A client's options, or a client of your own, such as a fake. */
export type ApiSetup<Options, Client> = Options | { readonly client: Client };

/** For generated code: how a repository runs its entries. */
export interface EntryRunner {
  read<Data>(entry: ReadSpec, args: unknown): PagedRead<Data>;
  write<Data>(entry: WriteSpec, args: unknown, options?: CallOptions): Promise<Data>;
  enqueue<Data, Key, Result extends Queued<Data, Key> = Queued<Data, Key>>(
    entry: WriteSpec,
    args: unknown,
    values?: Readonly<Record<string, unknown>>,
  ): Promise<Result>;
}

type Maker<Context, Made> = (new (context: Context) => Made) | ((context: Context) => Made);

/** For any repository, a subclass of it or a function that makes one. */
export type RepositoryOverrides<Context, Repositories> = {
  readonly [Name in keyof Repositories]?: Maker<
    Context,
    Pick<Repositories[Name], keyof Repositories[Name]>
  >;
};

/** The repositories, with each override's own type. */
export type Overridden<Repositories, Given> = {
  readonly [Name in keyof Repositories]: Name extends keyof Given
    ? Given[Name] extends Maker<never, infer Made>
      ? Made
      : Repositories[Name]
    : Repositories[Name];
};
