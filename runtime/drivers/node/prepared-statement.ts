import type { SqlResult, SqlStatement, WriteResult } from '../../database/driver.js';
import { isBusy } from '../../database/retry-while-busy.js';
import type { Shortcut } from '../../database/sessions/shortcut.js';
import { fromEngine, narrowInteger, wholeAsBigInt } from '../../database/sqlite-values.js';
import { numericPlaceholders } from './numeric-placeholders.js';
import type { EngineStatement, SqliteEngine } from './sqlite-engine.js';

const NO_ROWS: SqlResult['rows'] = [];

/** Runs an engine's statement, and converts its values to the types that `Driver` promises. */
export class PreparedStatement {
  readonly #statement: EngineStatement;
  readonly #engine: SqliteEngine;
  readonly #writes: boolean;
  readonly #sql: string;
  readonly #returnsRows: boolean;
  #numeric: readonly boolean[] | undefined;
  #isExact = false;

  constructor(engine: SqliteEngine, sql: string) {
    this.#engine = engine;
    this.#statement = engine.prepare(sql);
    this.#sql = sql;
    this.#returnsRows = this.#statement.columns.length > 0;
    this.#writes = /\breturning\b/i.test(sql);
    // A read that may have rounded an integer is run again with `bigint`s. A write cannot be run
    // twice, so it uses them from the start.
    if (this.#writes) this.#becomeExact();
  }

  execute(values: readonly unknown[], single?: boolean): SqlResult {
    const parameters = values.slice();
    for (let index = 0; index < values.length; index++) {
      if (typeof values[index] !== 'string') parameters[index] = toEngine(values[index]);
    }
    const { columns } = this.#statement;
    if (!this.#returnsRows) {
      const { changes, lastInsertId } = this.#write(parameters);
      return { columns, rows: NO_ROWS, changes, lastInsertId };
    }
    const rows = this.#read(parameters, single);
    return { columns, rows, changes: this.#writes ? rows.length : 0, lastInsertId: 0 };
  }

  /** The fast path for this statement. It leaves unusual or invalid values to `execute`. */
  shortcut({ single, width }: SqlStatement, isAllowed: () => boolean): Shortcut | undefined {
    const returnsRows = this.#returnsRows;
    if (returnsRows !== Boolean(width)) return undefined;
    const numeric = (this.#numeric ??= numericPlaceholders(this.#engine, this.#sql));
    return (values) => {
      if (!isAllowed()) return undefined;
      for (let index = 0; index < values.length; index++) {
        const value = values[index];
        if (typeof value === 'number') {
          if (Number.isNaN(value)) return undefined;
        } else if (value === true) values[index] = 1;
        else if (value === false) values[index] = 0;
        else if (value === null || typeof value === 'string' || typeof value === 'bigint') continue;
        else return undefined;
        if (numeric[index] !== true) values[index] = wholeAsBigInt(values[index]);
      }
      try {
        return returnsRows ? this.#read(values, single) : this.#write(values);
      } catch (error) {
        if (isBusy(error)) return undefined;
        throw error;
      }
    };
  }

  #write(parameters: readonly unknown[]): WriteResult {
    const { changes, lastInsertRowid: rowid } = this.#statement.run(parameters);
    return {
      changes: typeof changes === 'number' ? changes : Number(changes),
      lastInsertId: Number.isSafeInteger(rowid) ? rowid : this.#exactRowid(rowid),
    };
  }

  #read(parameters: readonly unknown[], single: boolean | undefined): SqlResult['rows'] {
    let rows = this.#statement.rows(parameters, single);
    if (!rows || !this.#normalize(rows)) {
      this.#becomeExact();
      rows = this.#statement.rows(parameters, single);
      if (!rows) throw new RangeError('A value is out of range.');
      this.#normalize(rows);
    }
    return rows;
  }

  #exactRowid(given: number | bigint): number | bigint {
    if (typeof given === 'bigint') return narrowInteger(given);
    const statement = this.#engine.prepare('SELECT last_insert_rowid()');
    statement.useBigInts();
    return statement.rows([])?.[0]?.[0] as bigint;
  }

  #becomeExact(): void {
    this.#isExact = true;
    this.#statement.useBigInts();
  }

  /**
   * Converts rows in place. Returns false if a number may be a rounded integer, which is rare
   * enough that reads try plain numbers first.
   */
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
  // `node:sqlite` binds an empty blob as NULL unless it has a buffer behind it.
  return value.byteLength === 0 ? new Uint8Array(new ArrayBuffer(1), 0, 0) : value;
}
