import { DatabaseError, toDatabaseError } from '../database-error.js';
import { dialectOf } from '../dialect.js';
import type { Awaitable, Connection, ReservedConnection } from '../driver.js';
import { SessionQueue, type SharedDatabase } from './session-queue.js';
import type { Session, TransactionOptions } from '../session.js';

type Step = 'begin' | 'commit' | 'rollback';

/** One transaction, or one savepoint of it. */
export class TransactionSession extends SessionQueue {
  declare readonly parent: SessionQueue;
  declare readonly connection: Omit<ReservedConnection, 'release'>;
  /** A rollback failed, so the connection's state is unknown. */
  isBroken = false;
  readonly #hooks: (() => void)[] = [];
  #written: Set<string> | 'all' = new Set();
  /**
   * The list last passed to `recordWrites`. A statement run in a loop passes the same one, which
   * can be skipped.
   */
  #lastWritten: unknown;
  /** The failure with which SQLite ended the whole transaction by itself. */
  #endedBy: DatabaseError | undefined;
  #firstFailure: DatabaseError | undefined;
  readonly #outermost: TransactionSession;

  constructor(database: SharedDatabase, connection: Connection, parent: SessionQueue) {
    super(database, connection, parent);
    this.#outermost = parent instanceof TransactionSession ? parent.#outermost : this;
  }

  async run<Result>(
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions,
  ): Promise<Result> {
    this.assertUsable();
    await this.#step('begin', options);
    let restore: string | undefined;
    try {
      let result: Result;
      try {
        if (options.isolation || options.refusesWrites) restore = await this.#enforce(options);
        result = await this.enter(() => work(this));
      } finally {
        // Calls that `work` started and did not await still belong to the transaction.
        await this.mutex?.take(true);
        this.isOpen = false;
        this.mutex?.release();
        await this.mutex?.take(true);
        if (restore) await this.send({ sql: restore, once: true });
      }
      await this.#assertCommittable();
      await this.#step('commit');
      return result;
    } catch (error) {
      await this.#rollBack();
      throw error;
    }
  }

  /** After a commit, passes the written tables and the hooks up to the parent session. */
  reportToParent(): void {
    if (this.#written === 'all' || this.#written.size > 0) this.parent.recordWrites(this.#written);
    for (const hook of this.#hooks) this.parent.addHook(hook);
  }

  addHook(hook: () => void): void {
    this.#hooks.push(hook);
  }

  recordWrites(tables: Iterable<string> | 'all'): void {
    if (tables === this.#lastWritten) return;
    this.#lastWritten = tables;
    if (tables === 'all') this.#written = 'all';
    else if (this.#written !== 'all') for (const table of tables) this.#written.add(table);
  }

  assertUsable(statement?: string): void {
    const cause = this.#outermost.#endedBy;
    if (cause) throw rolledBack(cause, statement);
  }

  protected inspectFailure(error: DatabaseError): Awaitable<void> {
    // A conflict is the cause of what fails after it, and decides whether to try again.
    if (!this.#firstFailure || error.kind === 'conflict') this.#firstFailure = error;
    return dialectOf(this).onFailure === 'may-roll-back' ? this.#detectRollback(error) : undefined;
  }

  protected closedError(statement?: string): DatabaseError {
    const message = 'This transaction has ended. Await each call on `tx` inside its callback.';
    return new DatabaseError('closed', message, statement);
  }

  /**
   * `OR ROLLBACK`, a full disk and the like end SQLite's transaction, after which each statement
   * would commit by itself. `BEGIN` succeeds only outside a transaction, so it detects this on any
   * driver.
   */
  async #detectRollback(error: DatabaseError): Promise<void> {
    try {
      await this.send({ sql: 'BEGIN' });
      this.#outermost.#endedBy = error;
    } catch {
      // The transaction is still open.
    }
  }

  /** Applies the settings. Returns the statement that undoes them, if they outlast the transaction. */
  async #enforce({ isolation, refusesWrites }: TransactionOptions): Promise<string | undefined> {
    if (isolation && !/^(read committed|repeatable read|serializable)$/.test(isolation)) {
      throw new TypeError(
        "`isolation` must be 'read committed', 'repeatable read' or 'serializable'.",
      );
    }
    const run = async (sql: string): Promise<unknown> =>
      (await this.execute({ name: 'BEGIN', sql, once: true })).rows[0]?.[0];
    const { setIsolation } = dialectOf(this);
    if (setIsolation) {
      if (isolation) await run(setIsolation(isolation));
      if (refusesWrites) await run('SET TRANSACTION READ ONLY');
      return undefined;
    }
    if (!refusesWrites || Number(await run('PRAGMA query_only'))) return undefined;
    await run('PRAGMA query_only = ON');
    return 'PRAGMA query_only = OFF';
  }

  /** PostgreSQL answers a `COMMIT` after a failure with a rollback, and reports success. */
  async #assertCommittable(): Promise<void> {
    this.assertUsable();
    if (!this.#firstFailure || dialectOf(this).onFailure !== 'aborts') return;
    try {
      await this.send({ sql: 'SELECT 1' });
    } catch {
      throw rolledBack(this.#firstFailure);
    }
  }

  async #rollBack(): Promise<void> {
    const outermost = this.#outermost;
    if (outermost !== this && outermost.#endedBy) return;
    try {
      await this.#step('rollback');
      if (outermost !== this) await this.#step('commit');
    } catch (error) {
      // The savepoint or transaction could not be undone, so none of it may be committed.
      outermost.#endedBy = toDatabaseError(error, undefined);
      this.isBroken = true;
    }
  }

  async #step(step: Step, { readOnly = false, isolation }: TransactionOptions = {}): Promise<void> {
    try {
      if (this.#outermost !== this) await this.send({ sql: `${SAVEPOINT_SQL[step]} tenon` });
      else if (this.connection.control) {
        await this.database.whileRunning(this.connection.control(step, { readOnly, isolation }));
      } else {
        const begin = dialectOf(this).begin[readOnly ? 'read' : 'write'];
        await this.send({ sql: step === 'begin' ? begin : step.toUpperCase() });
      }
    } catch (error) {
      throw toDatabaseError(error, step.toUpperCase());
    }
  }
}

/** A name refers to the newest savepoint that has it, so one name serves at every depth. */
const SAVEPOINT_SQL = { begin: 'SAVEPOINT', commit: 'RELEASE', rollback: 'ROLLBACK TO' };

function rolledBack(cause: DatabaseError, statement?: string): DatabaseError {
  const message = `The transaction was rolled back by an earlier failure (${cause.message}).`;
  return new DatabaseError('rolled-back', message, statement, cause);
}
