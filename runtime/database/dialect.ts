import type { SqlDialect } from './driver.js';

/** How SQLite and PostgreSQL differ in the SQL that Tenon itself writes. */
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
  },
};

/** The dialect of a session, a driver or a schema. */
export function dialectOf({ dialect }: { readonly dialect: SqlDialect }): Dialect {
  return DIALECTS[dialect];
}
