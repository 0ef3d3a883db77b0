import type {
  Awaitable,
  ChangeListener,
  Connection,
  Cursor,
  Isolation,
  SqlDialect,
  SqlStatement,
} from './connection.js';
import type { Session } from './session.js';

// A driver is written against these types too.
export type * from './connection.js';

/** A connection that nobody else uses until it is released. */
export interface ReservedConnection extends Connection {
  /**
   * For an engine whose transactions are not plain `BEGIN`, `COMMIT` and `ROLLBACK`. `options` lets it
   * begin a lighter one. It may ignore them, as Tenon enforces them in SQL.
   */
  control?(
    step: 'begin' | 'commit' | 'rollback',
    options?: { readonly readOnly: boolean; readonly isolation: Isolation | undefined },
  ): Awaitable<unknown>;
  /** `broken` says that a rollback failed, so the connection should not be used again. */
  release(broken: boolean): Awaitable<void>;
}

/** A function that SQL can call, on values as the database holds them. */
export interface DriverFunction {
  readonly name: string;
  readonly deterministic: boolean;
  call(...values: unknown[]): unknown;
}

/**
 * Connects Tenon to a database. Only `dialect`, `execute` and `close` are required: Tenon queues
 * calls so that one runs at a time, and runs transactions, savepoints and migrations as SQL.
 */
export interface Driver extends Connection {
  readonly dialect: SqlDialect;
  /** Calls may overlap, as on a pool, so Tenon does not queue them. Needs `reserve`. */
  readonly concurrent?: boolean;
  /** Takes a connection for one transaction: a pool's client, or a lock that other tabs respect. */
  reserve?(): Awaitable<ReservedConnection>;
  /**
   * SQLite only: starts a read whose rows are fetched as they are needed. Other statements run while it
   * is open. Inside a transaction it must see that transaction's writes. Without this member,
   * `iterate()` reads every row first. On PostgreSQL, Tenon declares a cursor in SQL.
   */
  iterate?(
    statement: SqlStatement,
    parameters: readonly unknown[],
    options: { readonly inTransaction: boolean },
  ): Awaitable<Cursor>;
  /** Called once the schema is accepted. Until then, a driver must not alter the database. */
  opened?(): Awaitable<void>;
  /** Tells other clients of a commit. A failure here does not fail the write. */
  publish?(tables?: readonly string[]): Awaitable<void>;
  /**
   * Reports other clients' commits until the returned function is called. Call the listener with
   * no tables whenever some may have been missed, as after connecting or reconnecting.
   */
  subscribe?(listener: ChangeListener): () => void;
  /**
   * Takes a lock among all clients of the database, which ends when its holder dies.
   * Gives the function that releases it, or nothing when it is taken.
   */
  tryLock?(name: string): Awaitable<(() => Awaitable<void>) | undefined>;
  /**
   * Calls `listener` when the app comes back to the screen, or the device to a network, until the
   * returned function is called. The outbox and failed watchers then try again at once.
   */
  onWake?(listener: () => void): () => void;
  /** Makes a function callable from SQL. */
  defineFunction?(definition: DriverFunction): Awaitable<void>;
  /** Builds `db.kysely`. `withKysely` sets it, so that a bundle without it has no Kysely. */
  readonly kysely?: (session: Session) => unknown;
  close(): Awaitable<void>;
}
