import type { Session } from './session.js';

/** A value now, or a promise of one. Tenon awaits only what is a promise. */
export type Awaitable<Value> = Value | Promise<Value>;

export type SqlDialect = 'sqlite' | 'postgres';

/** One SQL statement, with `?` placeholders on SQLite and `$1` on PostgreSQL. */
export interface SqlStatement {
  readonly sql: string;
  /** It will not run again, so a prepared statement is not worth keeping. */
  readonly once?: boolean;
  /** It finds at most one row, so there is no need to look for a second. */
  readonly single?: boolean;
  /** How many columns it returns, where that is known. */
  readonly width?: number;
}

/** What a write did. */
export interface WriteResult {
  /** The rows that the statement itself inserted, updated or deleted. */
  readonly changes: number;
  /** The rowid of the connection's latest insert; 0 on PostgreSQL, where `RETURNING` gives keys. */
  readonly lastInsertId: number | bigint;
}

export interface SqlResult extends WriteResult {
  /** The names of the result's columns. They may be left out when there are no rows. */
  readonly columns: readonly string[];
  /**
   * One array for each row. On SQLite a value is `null`, a string, a `Uint8Array` or a number,
   * and a `bigint` only for an integer that a number cannot hold.
   */
  readonly rows: readonly (readonly unknown[])[];
}

/** Something that runs SQL. */
export interface Connection {
  /**
   * Runs one statement. On SQLite, a whole number is bound as an integer. A failure is the
   * engine's own error, with its message; on PostgreSQL, with its SQLSTATE as `code`.
   */
  execute(statement: SqlStatement, parameters: readonly unknown[]): Awaitable<SqlResult>;
}

/** A connection that nobody else uses until it is released. */
export interface ReservedConnection extends Connection {
  /** For an engine whose transactions are not plain `BEGIN`, `COMMIT` and `ROLLBACK`. */
  control?(step: 'begin' | 'commit' | 'rollback'): Awaitable<unknown>;
  /** `broken` says that a rollback failed, so the connection should not be used again. */
  release(broken: boolean): Awaitable<void>;
}

/** Hears of other clients' commits. Without `tables`, anything may have changed. */
export type ChangeListener = (tables?: readonly string[]) => void;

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
  /** Makes a function callable from SQL. */
  defineFunction?(definition: DriverFunction): Awaitable<void>;
  /** Builds `db.kysely`. `withKysely` sets it, so that a bundle without it has no Kysely. */
  readonly kysely?: (session: Session) => unknown;
  close(): Awaitable<void>;
}
