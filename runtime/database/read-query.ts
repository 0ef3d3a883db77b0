import { toError } from '../values/thrown.js';
import { DatabaseError } from './database-error.js';
import type { SqlResult } from './driver.js';
import { sameValue } from '../values/same-value.js';
import type { Runner, Session, SessionStatement } from './session.js';
import { watchRows } from './watch-rows.js';

/** A read with its parameters, ready to run or to watch. */
export interface ReadQuery<Row> {
  /** The tables that it reads, through views. */
  readonly tables: readonly string[];
  /** Every row. */
  all(): Promise<Row[]>;
  /** The only row. Rejects when there is none, or more than one. */
  one(): Promise<Row>;
  /** The only row, or `null` when there is none. Rejects when there is more than one. */
  oneOrNull(): Promise<Row | null>;
  /** Each row in turn, from a cursor, so that memory does not grow with their number. */
  iterate(): AsyncIterableIterator<Row>;
  /**
   * Gives the rows now, and again after each commit that changes them. A failure goes to
   * `onError`, and the watch goes on. Returns the function that stops it.
   */
  watch(onRows: (rows: Row[]) => void, onError?: (error: Error) => void): () => void;
  /** Whether `other` is the same statement of the same database, with equal parameters. */
  equals(other: ReadQuery<unknown>): boolean;
}

/** A read that also has an effect, as `SELECT set_config(…)` does. Awaiting it runs it, as `all()` does. */
export interface EffectQuery<Row> extends ReadQuery<Row>, PromiseLike<Row[]> {}

type Rows = SqlResult['rows'];

export type RowDecoder<Row> = (row: readonly unknown[]) => Row;

export interface ReadStatement<Row> extends SessionStatement {
  readonly reads: readonly string[];
  readonly decode: RowDecoder<Row>;
  readonly all: Runner<Rows>;
  /** What `one` and `oneOrNull` run. */
  readonly one: Runner<Rows>;
}

export function decodeRows<Row>(
  rows: Rows,
  decode: RowDecoder<Row>,
  statement: string | undefined,
): Row[] {
  try {
    return rows.map(decode);
  } catch (error) {
    throw withStatement(error, statement);
  }
}

/** A decoder knows its column, and not which statement it serves. */
function withStatement(error: unknown, statement: string | undefined): unknown {
  return error instanceof DatabaseError
    ? new DatabaseError(error.kind, error.message, statement, error.cause)
    : error;
}

const RAW: unique symbol = Symbol('raw');

export class BoundRead<Row> implements ReadQuery<Row> {
  /** The query itself, where `this` is a reactive proxy and so has no private fields. */
  readonly [RAW] = (): this => this;
  readonly #session: Session;
  readonly #statement: ReadStatement<Row>;
  readonly #values: readonly unknown[];

  constructor(session: Session, statement: ReadStatement<Row>, values: readonly unknown[]) {
    this.#session = session;
    this.#statement = statement;
    this.#values = values;
  }

  get tables(): readonly string[] {
    return this[RAW]().#statement.reads;
  }

  async all(): Promise<Row[]> {
    const own = this[RAW]();
    const result = own.#statement.all(own.#values.slice());
    return own.#decode(result instanceof Promise ? await result : result);
  }

  one(): Promise<Row> {
    return this[RAW]().#single(true) as Promise<Row>;
  }

  oneOrNull(): Promise<Row | null> {
    return this[RAW]().#single(false);
  }

  async *iterate(): AsyncIterableIterator<Row> {
    const own = this[RAW]();
    for await (const rows of own.#session.iterate(own.#statement, own.#values)) {
      for (const row of rows) yield own.#decodeOne(row);
    }
  }

  watch(onRows: (rows: Row[]) => void, onError?: (error: Error) => void): () => void {
    const own = this[RAW]();
    const { database } = own.#session;
    return watchRows(database, {
      tables: own.tables,
      read: () => database.root.execute(own.#statement, own.#values),
      emit: (rows) => onRows(own.#decode(rows)),
      fail(error) {
        if (!onError) throw error;
        onError(toError(error));
      },
    });
  }

  equals(other: ReadQuery<unknown>): boolean {
    if (!(other instanceof BoundRead)) return false;
    const [own, their] = [this[RAW](), other[RAW]()];
    return their.#statement === own.#statement && sameValue(their.#values, own.#values);
  }

  #decode(rows: Rows): Row[] {
    return decodeRows(rows, this.#statement.decode, this.#statement.name);
  }

  /** Not `async`: setting up a function that may pause shows in a loop of reads. */
  #single(isRequired: boolean): Promise<Row | null> {
    try {
      const result = this.#statement.one(this.#values.slice());
      return result instanceof Promise
        ? this.#onlyRowOf(result, isRequired)
        : Promise.resolve(this.#onlyRow(result, isRequired));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  async #onlyRowOf(result: Promise<Rows>, isRequired: boolean): Promise<Row | null> {
    return this.#onlyRow(await result, isRequired);
  }

  #onlyRow(rows: Rows, isRequired: boolean): Row | null {
    if (rows.length > 1 || (isRequired && !rows[0])) {
      throw this.#wrongCount(isRequired ? 'one row' : 'at most one row', rows.length);
    }
    return rows[0] ? this.#decodeOne(rows[0]) : null;
  }

  #decodeOne(row: readonly unknown[]): Row {
    try {
      return this.#statement.decode(row);
    } catch (error) {
      throw withStatement(error, this.#statement.name);
    }
  }

  #wrongCount(expected: string, found: number): DatabaseError {
    const message = `expected ${expected}, but found ${found}.`;
    return new DatabaseError('row-count', message, this.#statement.name);
  }
}

export class BoundEffect<Row> extends BoundRead<Row> implements EffectQuery<Row> {
  #result: Promise<Row[]> | undefined;

  then<Done = Row[], Failed = never>(
    onDone?: ((rows: Row[]) => Done | PromiseLike<Done>) | null,
    onFailed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    return (this[RAW]().#result ??= this.all()).then(onDone, onFailed);
  }
}
