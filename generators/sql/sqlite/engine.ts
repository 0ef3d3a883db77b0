import type { Database, Sqlite3Static, SqlValue } from '@sqlite.org/sqlite-wasm';
import { stubModules } from './stub-modules.js';

export type { SqlValue };

/** Why SQLite refused a statement. */
export interface EngineError {
  readonly message: string;
  /** The error's offset in the statement, if SQLite reports one. */
  readonly offset?: number;
  /** It was stopped at a limit, and the message is Tenon's own. */
  readonly isEndless?: true;
}

/** What SQLite knows of a statement that it has prepared. */
export interface Prepared {
  readonly columns: readonly string[];
  readonly readOnly: boolean;
  /** The tables and views used, including those reached through views, triggers and cascades. */
  readonly reads: ReadonlySet<string>;
  readonly writes: ReadonlySet<string>;
}

/** A function that the app will supply. */
export interface DeclaredFunction {
  readonly name: string;
  readonly parameters: readonly unknown[];
}

/** Functions that apps have and the WASM build lacks, with their numbers of arguments. */
const MISSING_FUNCTIONS = { matchinfo: -1, offsets: 1, optimize: 1, soundex: 1 };

/** Counted in instructions, so that every machine refuses the same. A seeded row takes about 20. */
const MOST_STEPS = 100_000_000;
/** For a statement whose instructions are themselves slow. */
const MOST_SECONDS = 15;
const STEPS_PER_CHECK = 1000;
const MOST_MEGABYTES = 512;

let loading: Promise<Sqlite3Static> | undefined;
let addModules: ((connection: number) => void) | undefined;

// The engine of a project's last round is never closed, so that is done when it is garbage
// collected.
const abandoned = new FinalizationRegistry<Database>((db) => db.close());

/** Starts the WASM build, once. */
export function loadSqlite(): Promise<Sqlite3Static> {
  return (loading ??= import('@sqlite.org/sqlite-wasm').then(async ({ default: start }) => {
    const sqlite = await start();
    // It would print each constraint failure, which is reported as a diagnostic instead.
    sqlite.config.warn = () => {};
    return sqlite;
  }));
}

/** Opens an empty SQLite database in memory. Declared functions exist in it, and give NULL. */
export async function openEngine(functions: readonly DeclaredFunction[] = []): Promise<Engine> {
  const sqlite = await loadSqlite();
  addModules ??= stubModules(sqlite);
  const db = new sqlite.oo1.DB(':memory:');
  addModules(db.pointer ?? 0);
  db.exec(`PRAGMA hard_heap_limit = ${MOST_MEGABYTES * 2 ** 20}`);
  const declared = functions.map(({ name, parameters }) => [name, parameters.length] as const);
  for (const [name, arity] of [...Object.entries(MISSING_FUNCTIONS), ...declared]) {
    db.createFunction(name, () => null, { arity, deterministic: true });
  }
  return new Engine(sqlite, db);
}

/** A connection to SQLite's WASM build, which decides whether a statement is valid. */
export class Engine {
  readonly #capi: Sqlite3Static['capi'];
  readonly #db: Database;
  readonly #authorizer: Authorizer;
  readonly #budget: Budget;
  /** Failed statements are tried again, which these are too slow for. */
  readonly #endless = new Map<string, EngineError>();

  constructor(sqlite: Sqlite3Static, db: Database) {
    this.#capi = sqlite.capi;
    this.#db = db;
    this.#authorizer = installAuthorizer(sqlite.capi, db);
    this.#budget = installBudget(sqlite.capi, db);
    abandoned.register(this, db, this);
  }

  /** Runs a statement, and says why if it fails. */
  run(sql: string): EngineError | undefined {
    if (this.#endless.has(sql)) return this.#endless.get(sql);
    const budget = this.#budget;
    Object.assign(budget, { steps: MOST_STEPS, until: performance.now() + MOST_SECONDS * 1000 });
    try {
      this.#db.exec(sql);
      return undefined;
    } catch (error) {
      const limit = this.#limitReached();
      if (limit === undefined) return this.#engineError(sql, error);
      const message = `This statement was stopped at the limit of ${limit}`;
      this.#endless.set(sql, { message, isEndless: true });
      return this.#endless.get(sql);
    } finally {
      Object.assign(budget, NO_BUDGET);
    }
  }

  /** Runs a query of Tenon's own, which is not expected to fail. */
  rows(sql: string, ...values: SqlValue[]): Record<string, SqlValue>[] {
    return this.#db.selectObjects(sql, values.length === 0 ? undefined : values);
  }

  /** Like `rows`, but returns no rows on an error, such as from describing a broken view. */
  tryRows(sql: string): Record<string, SqlValue>[] {
    try {
      return this.rows(sql);
    } catch {
      return [];
    }
  }

  /**
   * Sets the pragmas that decide which tables a write reaches: foreign keys, and the delete
   * triggers that a REPLACE may fire.
   */
  setWritePragmas(foreignKeys: boolean): void {
    this.run(`PRAGMA foreign_keys = ${Number(foreignKeys)}; PRAGMA recursive_triggers = 1`);
  }

  /** Compiles a statement without running it. */
  prepare(sql: string): Prepared | EngineError {
    const capi = this.#capi;
    const reads = new Set<string>();
    const writes = new Set<string>();
    const changes: number[] = [capi.SQLITE_INSERT, capi.SQLITE_UPDATE, capi.SQLITE_DELETE];
    let statement;
    try {
      this.#authorizer.listener = (action, table) => {
        if (action === capi.SQLITE_READ) reads.add(table);
        else if (changes.includes(action)) writes.add(table);
      };
      statement = this.#db.prepare(sql);
      const columns = statement.columnCount === 0 ? [] : statement.getColumnNames();
      return { columns, readOnly: capi.sqlite3_stmt_readonly(statement) !== 0, reads, writes };
    } catch (error) {
      return this.#engineError(sql, error);
    } finally {
      statement?.finalize();
      this.#authorizer.listener = undefined;
    }
  }

  /** Whether the word needs quotes to be a name. */
  isKeyword(word: string): boolean {
    return this.#capi.sqlite3_keyword_check(word, word.length) !== 0;
  }

  close(): void {
    abandoned.unregister(this);
    this.#db.close();
  }

  #limitReached(): string | undefined {
    const code = this.#capi.sqlite3_errcode(this.#db);
    if (code === this.#capi.SQLITE_NOMEM) return `${MOST_MEGABYTES} MB of memory`;
    if (code !== this.#capi.SQLITE_INTERRUPT) return undefined;
    return this.#budget.steps < 0 ? `${MOST_STEPS / 1e6} million steps` : `${MOST_SECONDS} seconds`;
  }

  #engineError(sql: string, error: unknown): EngineError {
    const text = error instanceof Error ? error.message : String(error);
    const message = text.replace(/^(SQLITE_\w+: )?sqlite3 result code \d+: /, '');
    const bytes = this.#capi.sqlite3_error_offset(this.#db);
    if (bytes < 0) return { message };
    return { message, offset: Buffer.from(sql).subarray(0, bytes).toString().length };
  }
}

/** What the running statement has left. */
interface Budget {
  steps: number;
  until: number;
}

const NO_BUDGET: Budget = { steps: Infinity, until: Infinity };

function installBudget(capi: Sqlite3Static['capi'], db: Database): Budget {
  const budget = { ...NO_BUDGET };
  const isSpent = (): number =>
    Number((budget.steps -= STEPS_PER_CHECK) < 0 || performance.now() > budget.until);
  capi.sqlite3_progress_handler(db, STEPS_PER_CHECK, isSpent, 0);
  return budget;
}

interface Authorizer {
  listener: ((action: number, table: string) => void) | undefined;
}

/** Installing a callback compiles a WASM module, so each connection does it once. */
function installAuthorizer(capi: Sqlite3Static['capi'], db: Database): Authorizer {
  const authorizer: Authorizer = { listener: undefined };
  capi.sqlite3_set_authorizer(
    db,
    (_, action, table) => {
      authorizer.listener?.(action, String(table));
      return capi.SQLITE_OK;
    },
    0,
  );
  return authorizer;
}
