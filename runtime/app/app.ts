import type { CallOptions } from '../transport/options.js';
import type { PagedRead } from './reads/read.js';
import type { ReadSpec, WriteSpec } from './spec.js';

/** What every app can do. */
export interface ClosableApp {
  /** Stops watchers and requests, waits for online writes, and then closes the database. */
  close(): Promise<void>;
}

/** A client's options, or a client of your own, such as a fake. */
export type ApiSetup<Options, Client> = Options | { readonly client: Client };

/** For generated code: how a repository runs its entries. */
export interface EntryRunner {
  read<Data>(entry: ReadSpec, args: unknown): PagedRead<Data>;
  write<Data>(entry: WriteSpec, args: unknown, options?: CallOptions): Promise<Data>;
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
