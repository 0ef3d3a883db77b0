import type {
  Database,
  PreparedStatement,
  Sqlite3Static,
  SqlValue as WasmValue,
} from '@sqlite.org/sqlite-wasm';
import type { SqlResult, SqlStatement } from '../../../database/driver.js';
import { fromEngine, narrowInteger } from '../../../database/sqlite-values.js';

type StoredValue = string | number | bigint | Uint8Array | null;

export type SqlFunctions = Readonly<Record<string, (...values: never[]) => StoredValue | boolean>>;

const MOST_PREPARED = 1000;
/** By default a decoder drops a leading U+FEFF, which here is the user's text. */
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/**
 * Runs statements on one open database, and converts values to the types that `Driver` promises.
 */
export class WasmConnection {
  readonly #sqlite: Sqlite3Static;
  readonly #database: Database;
  readonly #prepared = new Map<string, PreparedStatement>();

  constructor(sqlite: Sqlite3Static, database: Database, functions: SqlFunctions) {
    this.#sqlite = sqlite;
    this.#database = database;
    for (const [name, body] of Object.entries(functions)) {
      const call = (_context: number, ...values: WasmValue[]): WasmValue =>
        body(...(values.map(fromEngine) as never[])) as WasmValue;
      database.createFunction(name, call, { arity: -1, deterministic: true });
    }
  }

  get isInTransaction(): boolean {
    return !this.#sqlite.capi.sqlite3_get_autocommit(this.#database);
  }

  get lastInsertId(): bigint {
    return this.#sqlite.capi.sqlite3_last_insert_rowid(this.#database);
  }

  set lastInsertId(rowid: bigint) {
    this.#sqlite.capi.sqlite3_set_last_insert_rowid(this.#database, rowid);
  }

  execute({ sql, once }: SqlStatement, parameters: readonly unknown[]): SqlResult {
    const { capi } = this.#sqlite;
    const statement = once ? this.#database.prepare(sql) : this.#prepare(sql);
    try {
      if (parameters.length !== statement.parameterCount) {
        const counts = `${statement.parameterCount} parameters, and got ${parameters.length}`;
        throw new RangeError(`The statement takes ${counts}.`);
      }
      parameters.forEach((value, index) => statement.bind(index + 1, bindable(value)));
      const changesBefore = this.#database.changes(true);
      const rows: unknown[][] = [];
      while (statement.step()) rows.push(this.#readRow(statement));
      return {
        columns: statement.columnCount === 0 ? [] : statement.getColumnNames(),
        rows,
        // After a statement that changes no rows, SQLite still reports the previous statement's
        // count.
        changes: this.#database.changes(true) === changesBefore ? 0 : this.#database.changes(),
        lastInsertId: narrowInteger(this.lastInsertId),
      };
    } finally {
      // The wrapper's own `reset` would throw the statement's failure again.
      capi.sqlite3_reset(statement);
      if (once) statement.finalize();
    }
  }

  close(): void {
    this.#database.close();
  }

  #prepare(sql: string): PreparedStatement {
    const known = this.#prepared.get(sql);
    if (known) return known;
    if (this.#prepared.size >= MOST_PREPARED) {
      for (const statement of this.#prepared.values()) statement.finalize();
      this.#prepared.clear();
    }
    const statement = this.#database.prepare(sql);
    this.#prepared.set(sql, statement);
    return statement;
  }

  #readRow(statement: PreparedStatement): unknown[] {
    const { capi } = this.#sqlite;
    return Array.from({ length: statement.columnCount }, (_, index) => {
      const type = capi.sqlite3_column_type(statement, index);
      if (type !== capi.SQLITE_TEXT && type !== capi.SQLITE_BLOB) {
        return fromEngine(statement.get(index));
      }
      const bytes = statement.getBlob(index) ?? new Uint8Array();
      return type === capi.SQLITE_TEXT ? utf8.decode(bytes) : bytes;
    });
  }
}

/** The wrapper would read an object or an array as a set of parameters, not as a value. */
function bindable(value: unknown): WasmValue {
  if (typeof value !== 'object' || value === null) return value as WasmValue;
  if (!ArrayBuffer.isView(value)) {
    throw new TypeError('SQLite takes only numbers, strings, bigints, byte arrays and null.');
  }
  return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
}
