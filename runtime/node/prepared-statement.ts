import type { SqlResult } from '../database/driver.js';
import { fromEngine, narrowInteger, wholeAsBigInt } from '../database/sqlite-values.js';
import type { EngineStatement, SqliteEngine } from './sqlite-engine.js';

const NO_ROWS: SqlResult['rows'] = [];

/** Runs an engine's statement, and gives its values the forms that `Driver` promises. */
export class PreparedStatement {
  readonly #statement: EngineStatement;
  readonly #engine: SqliteEngine;
  readonly #writes: boolean;
  #isExact = false;

  constructor(engine: SqliteEngine, sql: string) {
    this.#engine = engine;
    this.#statement = engine.prepare(sql);
    this.#writes = /\breturning\b/i.test(sql);
    // A write cannot be repeated to read its integers exactly.
    if (this.#writes) this.#becomeExact();
  }

  execute(values: readonly unknown[], single?: boolean): SqlResult {
    const { columns } = this.#statement;
    const parameters = values.slice();
    for (let index = 0; index < values.length; index++) {
      if (typeof values[index] !== 'string') parameters[index] = toEngine(values[index]);
    }
    if (columns.length === 0) {
      const { changes, lastInsertRowid } = this.#statement.run(parameters);
      const isExact = typeof lastInsertRowid === 'bigint' || Number.isSafeInteger(lastInsertRowid);
      const lastInsertId = isExact ? narrowInteger(lastInsertRowid) : this.#exactRowid();
      return { columns, rows: NO_ROWS, changes: Number(changes), lastInsertId };
    }
    let rows = this.#statement.rows(parameters, single);
    if (!rows || !this.#normalize(rows)) {
      this.#becomeExact();
      rows = this.#statement.rows(parameters, single);
      if (!rows) throw new RangeError('A value is out of range.');
      this.#normalize(rows);
    }
    return { columns, rows, changes: this.#writes ? rows.length : 0, lastInsertId: 0 };
  }

  #exactRowid(): bigint {
    const statement = this.#engine.prepare('SELECT last_insert_rowid()');
    statement.useBigInts();
    return statement.rows([])?.[0]?.[0] as bigint;
  }

  #becomeExact(): void {
    this.#isExact = true;
    this.#statement.useBigInts();
  }

  /** False when a number may be a rounded integer. That is rare, so reads start the fast way. */
  #normalize(rows: unknown[][]): boolean {
    for (const row of rows) {
      for (let index = 0; index < row.length; index++) {
        const value = row[index];
        if (typeof value === 'number') {
          if (Math.abs(value) > Number.MAX_SAFE_INTEGER && !this.#isExact) return false;
        } else if (typeof value !== 'string' && value !== null) {
          row[index] = fromEngine(value);
        }
      }
    }
    return true;
  }
}

/** Both engines would read an object or an array as a set of parameters, not as a value. */
export function toEngine(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return wholeAsBigInt(value);
  if (!ArrayBuffer.isView(value)) {
    throw new TypeError('SQLite takes only numbers, strings, bigints, byte arrays and null.');
  }
  // With no memory behind it, `node:sqlite` binds an empty blob as NULL.
  return value.byteLength === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value;
}
