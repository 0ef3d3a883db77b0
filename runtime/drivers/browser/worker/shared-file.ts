import type { SAHPoolUtil, Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import type { SqlResult, SqlStatement } from '../../../database/driver.js';
import type { OpenRequest } from '../messages.js';
import { openPool } from './open-pool.js';
import { Turn } from './turn.js';
import { WasmConnection, type SqlFunctions } from './wasm-connection.js';

/** Settings that belong to a connection, and so must be carried from one turn to the next. */
const SETTINGS = [
  'foreign_keys',
  'recursive_triggers',
  'legacy_alter_table',
  'ignore_check_constraints',
  'trusted_schema',
  'secure_delete',
  'cache_size',
  'synchronous',
  'journal_mode',
  'query_only',
];

/**
 * A stored database that tabs take turns to use. Each tab runs only its own statements. If one
 * closes during a transaction, only that is lost, and the next tab rolls it back from the journal.
 */
export class SharedFile {
  readonly #sqlite: Sqlite3Static;
  readonly #functions: SqlFunctions;
  readonly #request: OpenRequest;
  readonly #turn: Turn;
  #pool: SAHPoolUtil | undefined;
  #connection: WasmConnection | undefined;
  #lastInsertId = 0n;
  readonly #settings = new Map([
    ['journal_mode', 'TRUNCATE'],
    ['synchronous', 'FULL'],
  ]);

  /** `inOrder` runs a task between two calls of `execute`. */
  constructor(
    sqlite: Sqlite3Static,
    functions: SqlFunctions,
    request: OpenRequest,
    inOrder: (task: () => unknown) => void,
  ) {
    this.#sqlite = sqlite;
    this.#functions = functions;
    this.#request = request;
    this.#turn = new Turn(request, () => inOrder(() => this.#giveWayIfDue()));
  }

  async execute(statement: SqlStatement, parameters: readonly unknown[]): Promise<SqlResult> {
    await this.#giveWayIfDue();
    const connection = this.#connection ?? (await this.#connect());
    try {
      return connection.execute(statement, parameters);
    } finally {
      if (/^\s*pragma\b/i.test(statement.sql)) this.#noteSetting(connection, statement.sql);
      this.#lastInsertId = connection.lastInsertId;
      this.#turn.noteUse();
    }
  }

  async close(): Promise<void> {
    try {
      this.#connection?.close();
      this.#pool?.pauseVfs();
    } finally {
      this.#connection = undefined;
      await this.#turn.end();
    }
  }

  async #giveWayIfDue(): Promise<void> {
    if (this.#turn.isDue && this.#connection?.isInTransaction === false) await this.close();
  }

  async #connect(): Promise<WasmConnection> {
    await this.#turn.take();
    try {
      this.#pool = await openPool(this.#sqlite, this.#request.name, this.#request.busyTimeoutMs);
      const database = new this.#pool.OpfsSAHPoolDb('/database');
      this.#connection = new WasmConnection(this.#sqlite, database, this.#functions);
      for (const [name, value] of this.#settings) database.exec(`PRAGMA ${name} = ${value}`);
      this.#connection.lastInsertId = this.#lastInsertId;
      return this.#connection;
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  #noteSetting(connection: WasmConnection, sql: string): void {
    const name = SETTINGS.find((setting) => new RegExp(`\\b${setting}\\b`, 'i').test(sql));
    if (!name) return;
    const value = connection.execute({ sql: `PRAGMA ${name}` }, []).rows[0]?.[0];
    this.#settings.set(name, String(value));
  }
}
