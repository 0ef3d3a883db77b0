import { DatabaseError, toDatabaseError } from '../database-error.js';
import type { Awaitable, Connection, ReservedConnection } from '../driver.js';
import { SessionQueue } from './session-queue.js';
import type { OpenDatabase } from './open-database.js';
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
  /** A loop of writes gives the same list each time. */
  #lastWritten: unknown;
  /** The failure with which SQLite ended the whole transaction by itself. */
  #endedBy: DatabaseError | undefined;
  #firstFailure: DatabaseError | undefined;
  readonly #outermost: TransactionSession;

  constructor(database: OpenDatabase, connection: Connection, parent: SessionQueue) {
    super(database, connection, parent);
    this.#outermost = parent instanceof TransactionSession ? parent.#outermost : this;
  }

  async run<Result>(
    work: (session: Session) => Awaitable<Result>,
    { readOnly = false }: TransactionOptions,
  ): Promise<Result> {
    this.assertUsable();
    await this.#step('begin', readOnly);
    try {
      let result: Result;
      try {
        result = await this.enter(() => work(this));
      } finally {
        // Calls that `work` started and did not await still belong to the transaction.
        await this.mutex?.take(true);
        this.isOpen = false;
        this.mutex?.release();
        await this.mutex?.take(true);
      }
      await this.#assertCommittable();
      await this.#step('commit');
      return result;
    } catch (error) {
      await this.#rollBack();
      throw error;
    }
  }

  /** Hands what happened here to the parent, once this queue has committed. */
  passOn(): void {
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
    this.#firstFailure ??= error;
    return this.dialect === 'sqlite' ? this.#detectRollback(error) : undefined;
  }

  protected closedError(statement?: string): DatabaseError {
    const message = 'This transaction has ended. Await each call on `tx` inside its callback.';
    return new DatabaseError('closed', message, statement);
  }

  /**
   * `OR ROLLBACK`, a full disk and the like end SQLite's transaction, and later statements would
   * each commit alone. A `BEGIN` that succeeds shows this on every driver.
   */
  async #detectRollback(error: DatabaseError): Promise<void> {
    try {
      await this.send({ sql: 'BEGIN' });
      this.#outermost.#endedBy = error;
    } catch {
      // The transaction is still open.
    }
  }

  /** PostgreSQL answers a `COMMIT` after a failure with a rollback, and reports success. */
  async #assertCommittable(): Promise<void> {
    this.assertUsable();
    if (this.dialect !== 'postgres' || !this.#firstFailure) return;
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
      // What could not be undone must never be committed.
      outermost.#endedBy = toDatabaseError(error, undefined);
      this.isBroken = true;
    }
  }

  async #step(step: Step, readOnly = false): Promise<void> {
    try {
      if (this.#outermost !== this) await this.send({ sql: `${SAVEPOINT_SQL[step]} tenon` });
      else if (this.connection.control) {
        await this.database.whileRunning(this.connection.control(step));
      } else {
        const begin = BEGIN_SQL[this.dialect][readOnly ? 'read' : 'write'];
        await this.send({ sql: step === 'begin' ? begin : step.toUpperCase() });
      }
    } catch (error) {
      throw toDatabaseError(error, step.toUpperCase());
    }
  }
}

/** Savepoints nest, and a name means the latest that has it, so one name serves every depth. */
const SAVEPOINT_SQL = { begin: 'SAVEPOINT', commit: 'RELEASE', rollback: 'ROLLBACK TO' };

/** A SQLite transaction that takes its write lock late fails if another process wrote first. */
const BEGIN_SQL = {
  sqlite: { read: 'BEGIN', write: 'BEGIN IMMEDIATE' },
  postgres: { read: 'BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY', write: 'BEGIN' },
};

function rolledBack(cause: DatabaseError, statement?: string): DatabaseError {
  const message = `The transaction was rolled back by an earlier failure (${cause.message}).`;
  return new DatabaseError('rolled-back', message, statement, cause);
}
