import type { SqlDialect } from './connection.js';

/** How SQLite and PostgreSQL differ, in their behaviour and in the SQL that Tenon itself writes. */
export interface Dialect {
  /** Spells each `?` outside a quoted name as the engine's placeholder. */
  placeholders(sql: string): string;
  /** A boolean as the engine stores it. */
  boolean(value: boolean): boolean | number;
  /** Ends a `CREATE TABLE` whose rows are always found by their primary key. */
  readonly keyedTable: string;
  /** Takes a lock until the transaction ends. Absent where write transactions never overlap. */
  readonly lock?: (key: number) => string;
  /** Postpones the foreign key checks that can wait until the commit. */
  readonly deferForeignKeys: string;
  /** If false, rows that refer to each other must be written in one statement. */
  readonly defersEveryForeignKey: boolean;
  /** Gives a row if a write may store other values than it was given. Absent where any may. */
  readonly findTrigger?: string;
  /** An `UPDATE` that skips a row which would break a constraint, where the engine has one. */
  readonly lenientUpdate: string;
  /** If false, the engine would store NaN as NULL without an error. */
  readonly storesNaN: boolean;
  /** Whether an insert reports the key that it generated without a `RETURNING`. */
  readonly hasLastInsertId: boolean;
  /** Starts a transaction that only reads, or one that may write. */
  readonly begin: { readonly read: string; readonly write: string };
  /** Sets the isolation level of the open transaction. Absent where there is only one level. */
  readonly setIsolation?: (level: string) => string;
  /**
   * What a failed statement can do to its transaction. SQLite may roll it back and carry on outside
   * of it. PostgreSQL keeps it open but aborted, and turns its `COMMIT` into a rollback.
   */
  readonly onFailure: 'may-roll-back' | 'aborts';
  /** Whether SQL has `DECLARE CURSOR`. If not, only the driver can read rows a few at a time. */
  readonly declaresCursors: boolean;
  /** The statement that compiles another without running it. */
  readonly compilesWith: 'EXPLAIN' | 'PREPARE';
  /** Gives a table's index's columns and condition. Absent where an upsert needs no conflict target. */
  readonly describeIndex?: string;
  /** Lists a table's deferrable constraints other than foreign keys, where there can be any. */
  readonly listDeferrable?: string;
  /** Lists the names of the tables. */
  readonly listTables: string;
  /** Lists as `schema.name` the tables of other schemas in which a migration tool may keep its record. */
  readonly listOtherTables?: string;
  /** Lists the foreign keys and other constraints that are checked at the commit, as SQL names. */
  readonly listDeferred?: string;
  /** Lists the `CREATE` statements of the schema. Absent where the engine does not keep them. */
  readonly listDefinitions?: string;
  /** Lists the name and value of each setting that `SET` has changed, where there is a `SET`. */
  readonly listSettings?: string;
  /** Turns the connection's foreign key checks on or off. Absent where they are always on. */
  readonly enforceForeignKeys?: (isOn: boolean) => string;
  /** Whether there is a `PRAGMA user_version`, in which SQLDelight records its migrations. */
  readonly hasUserVersion: boolean;
  /** Whether some migrations, such as `CREATE INDEX CONCURRENTLY`, need a stage of their own. */
  readonly migratesInStages: boolean;
}

const DIALECTS: Readonly<Record<SqlDialect, Dialect>> = {
  sqlite: {
    placeholders: (sql) => sql,
    boolean: Number,
    keyedTable: ' WITHOUT ROWID',
    deferForeignKeys: 'PRAGMA defer_foreign_keys = ON',
    defersEveryForeignKey: true,
    findTrigger: "SELECT name FROM sqlite_master WHERE type = 'trigger' LIMIT 1",
    lenientUpdate: 'UPDATE OR IGNORE',
    storesNaN: false,
    hasLastInsertId: true,
    // A transaction that takes its write lock late fails if another process wrote first.
    begin: { read: 'BEGIN', write: 'BEGIN IMMEDIATE' },
    onFailure: 'may-roll-back',
    declaresCursors: false,
    compilesWith: 'EXPLAIN',
    listTables: "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')",
    listDefinitions: 'SELECT sql FROM sqlite_master WHERE sql IS NOT NULL',
    enforceForeignKeys: (isOn) => `PRAGMA foreign_keys = ${isOn ? 'ON' : 'OFF'}`,
    hasUserVersion: true,
    migratesInStages: false,
  },
  postgres: {
    placeholders(sql) {
      let count = 0;
      return sql.replace(/"[^"]*"|\?/g, (found) => (found === '?' ? `$${++count}` : found));
    },
    boolean: (value) => value,
    keyedTable: '',
    lock: (key) => `SELECT pg_advisory_xact_lock(${key})::text`,
    deferForeignKeys: 'SET CONSTRAINTS ALL DEFERRED',
    defersEveryForeignKey: false,
    lenientUpdate: 'UPDATE',
    storesNaN: true,
    hasLastInsertId: false,
    begin: { read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', write: 'BEGIN' },
    setIsolation: (level) => `SET TRANSACTION ISOLATION LEVEL ${level}`,
    onFailure: 'aborts',
    declaresCursors: true,
    compilesWith: 'PREPARE',
    describeIndex: `SELECT
  (SELECT string_agg('(' || pg_get_indexdef(indexrelid, n, true) || ')', ', ') FROM generate_series(1, indnkeyatts::int) n) AS columns,
  pg_get_expr(indpred, indrelid) AS condition
  FROM pg_index JOIN pg_class ON pg_class.oid = indexrelid WHERE indrelid = to_regclass(?) AND relname::text = ?`,
    listDeferrable: `SELECT connamespace::regnamespace::text || '.' || quote_ident(conname) AS name FROM pg_constraint WHERE conrelid = to_regclass(?) AND condeferrable AND contype <> 'f'`,
    listTables: 'SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()',
    listOtherTables:
      "SELECT schemaname || '.' || tablename FROM pg_tables WHERE tablename ~ 'migrations$|revisions$' AND has_schema_privilege(schemaname, 'USAGE')",
    listDeferred:
      "SELECT connamespace::regnamespace || '.' || quote_ident(conname) FROM pg_constraint WHERE has_schema_privilege(connamespace, 'USAGE') GROUP BY 1 HAVING bool_and(condeferred)",
    listSettings: "SELECT name, setting FROM pg_catalog.pg_settings WHERE source = 'session'",
    hasUserVersion: false,
    migratesInStages: true,
  },
};

/** The dialect of a session, a driver or a schema. */
export function dialectOf({ dialect }: { readonly dialect: SqlDialect }): Dialect {
  return DIALECTS[dialect];
}
