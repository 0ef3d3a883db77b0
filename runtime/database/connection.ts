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
  /** PostgreSQL only: the positions of JSON columns to leave as text, so that numbers keep their digits. */
  readonly unparsed?: readonly number[];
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

/** Hears of other clients' commits. Without `tables`, anything may have changed. */
export type ChangeListener = (tables?: readonly string[]) => void;

export type Isolation = 'read committed' | 'repeatable read' | 'serializable';

/** A read that is under way. Tenon closes it, whether or not it has read every row. */
export interface Cursor {
  /** At most `count` more rows, as `execute` gives them. Fewer means that there are no more. */
  read(count: number): Awaitable<SqlResult['rows']>;
  close(): Awaitable<void>;
}
