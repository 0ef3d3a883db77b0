import type {
  Awaitable,
  ChangeListener,
  Cursor,
  Driver,
  DriverFunction,
  SqlResult,
  SqlStatement,
} from '../../database/driver.js';
import { isBusy, retryWhileBusy } from '../../database/retry-while-busy.js';
import { shortcuts, type Shortcut } from '../../database/sessions/shortcut.js';
import { fromEngine } from '../../database/sqlite-values.js';
import { PreparedStatement, toEngine } from './prepared-statement.js';
import type { OpenEngine, SqliteEngine } from './sqlite-engine.js';
import { OpenCursors } from './open-cursors.js';

const MOST_PREPARED = 1000;
const POLL_MS = 100;
const WRITABLE_SCHEMA = /^PRAGMA\s+(?:\w+\.)?writable_schema\s*[=(]\s*['"]?(\w+)/i;

interface Settings {
  readonly wal: boolean;
  readonly busyTimeoutMs: number;
}

export class SqliteDriver implements Driver {
  readonly dialect = 'sqlite';
  readonly #openEngine: OpenEngine;
  readonly #engine: SqliteEngine;
  readonly #settings: Settings;
  readonly #prepared = new Map<string, PreparedStatement>();
  readonly #locks = new Map<string, SqliteEngine | undefined>();
  readonly #functions: DriverFunction[] = [];
  readonly #cursors = new OpenCursors();
  /** How many of the cursors are on the driver's own connection. */
  #sharedCursors = 0;
  /** The real path, the same for every client; empty for a database in memory. */
  #file = '';
  #isClosed = false;

  constructor(openEngine: OpenEngine, path: string, settings: Settings) {
    this.#openEngine = openEngine;
    this.#engine = openEngine(path);
    this.#settings = settings;
    shortcuts.set(this, (statement) => this.#shortcut(statement));
  }

  /** Fails on a file that is not a database. Changes nothing in the file. */
  async start(): Promise<void> {
    await this.execute({ sql: 'SELECT count(*) FROM sqlite_master', once: true }, []);
    // At a lower setting, a power cut can undo a commit that was reported as done.
    await this.#pragma('synchronous = FULL');
    this.#file = String((await this.#pragma('database_list')).rows[0]?.[2] ?? '');
  }

  execute(statement: SqlStatement, parameters: readonly unknown[]): Awaitable<SqlResult> {
    try {
      return this.#executeNow(statement, parameters);
    } catch (error) {
      if (!isBusy(error)) throw error;
      const { busyTimeoutMs } = this.#settings;
      return retryWhileBusy(() => this.#executeNow(statement, parameters), busyTimeoutMs);
    }
  }

  /**
   * With write-ahead logging, a cursor outside a transaction gets a connection of its own. It then
   * reads one snapshot, whatever is written meanwhile.
   */
  async iterate(
    { sql }: SqlStatement,
    parameters: readonly unknown[],
    { inTransaction }: { inTransaction: boolean },
  ): Promise<Cursor> {
    if (!inTransaction && (await this.#pragma('journal_mode')).rows[0]?.[0] === 'wal') {
      const reader = this.#openEngine(this.#file);
      try {
        for (const definition of this.#functions) reader.defineFunction(definition);
        return this.#cursors.open(reader, sql, parameters, () => reader.close());
      } catch {
        // It may need what only the driver's connection has, such as an attached database.
        reader.close();
      }
    }
    const cursor = this.#cursors.open(this.#engine, sql, parameters, () =>
      this.#engine.setUnguarded('reads', --this.#sharedCursors > 0),
    );
    this.#engine.setUnguarded('reads', ++this.#sharedCursors > 0);
    return cursor;
  }

  async opened(): Promise<void> {
    if (!this.#settings.wal) return;
    try {
      await this.#pragma('journal_mode = WAL');
    } catch (error) {
      // A read-only file can still be queried.
      if (!/readonly/.test(String(error))) throw error;
    }
  }

  /**
   * Polls, because SQLite has no notifications. It can tell that another connection has committed,
   * but not to which tables.
   */
  subscribe(listener: ChangeListener): () => void {
    if (this.#file === '') return () => undefined;
    let seen = this.#dataVersion();
    const timer = setInterval(() => {
      const version = this.#dataVersion();
      if (version === undefined || version === seen) return;
      seen = version;
      listener();
    }, POLL_MS).unref();
    return () => clearInterval(timer);
  }

  /** Locks an empty database file beside this one. The system frees the lock if its holder dies. */
  tryLock(name: string): (() => void) | undefined {
    if (this.#locks.has(name)) return undefined;
    const path = `${this.#file}-${encodeURIComponent(name)}.lock`;
    const holder = this.#file === '' ? undefined : this.#openEngine(path);
    try {
      holder?.prepare('PRAGMA journal_mode = MEMORY').rows([]);
      holder?.prepare('BEGIN IMMEDIATE').run([]);
    } catch (error) {
      holder?.close();
      if (isBusy(error)) return undefined;
      throw error;
    }
    this.#locks.set(name, holder);
    let isHeld = true;
    return () => {
      if (isHeld && this.#locks.delete(name)) holder?.close();
      isHeld = false;
    };
  }

  defineFunction(definition: DriverFunction): void {
    const converting: DriverFunction = {
      ...definition,
      call: (...values) => toEngine(definition.call(...values.map(fromEngine))),
    };
    this.#functions.push(converting);
    this.#engine.defineFunction(converting);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#cursors.closeAll();
    for (const holder of this.#locks.values()) holder?.close();
    this.#locks.clear();
    this.#prepared.clear();
    this.#engine.close();
  }

  #executeNow({ sql, once, single }: SqlStatement, parameters: readonly unknown[]): SqlResult {
    let prepared = once ? undefined : this.#prepared.get(sql);
    if (!prepared) {
      // SQLite's own procedure for some changes edits `sqlite_master`, and migrations follow it.
      const writable = once ? WRITABLE_SCHEMA.exec(sql)?.[1] : undefined;
      if (writable) this.#engine.setUnguarded('schema', /^(on|true|yes|1)$/i.test(writable));
      prepared = new PreparedStatement(this.#engine, sql);
      if (this.#prepared.size >= MOST_PREPARED) this.#prepared.clear();
      if (!once) this.#prepared.set(sql, prepared);
    }
    return prepared.execute(parameters, single);
  }

  /** The first run of a statement goes through `execute`, which prepares it. */
  #shortcut(statement: SqlStatement): Shortcut | undefined {
    // An app that has replaced `execute`, to log or to time, must see every statement.
    const { execute } = SqliteDriver.prototype;
    return this.#prepared.get(statement.sql)?.shortcut(statement, () => this.execute === execute);
  }

  #pragma(text: string): Awaitable<SqlResult> {
    return this.execute({ sql: `PRAGMA ${text}`, once: true }, []);
  }

  #dataVersion(): unknown {
    try {
      return this.#executeNow({ sql: 'PRAGMA data_version' }, []).rows[0]?.[0];
    } catch {
      // A writer has the file locked; the next poll will see its commit.
      return undefined;
    }
  }
}
