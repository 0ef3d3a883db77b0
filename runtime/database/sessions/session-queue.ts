import { isConflict, toDatabaseError, type DatabaseError } from '../database-error.js';
import type { Awaitable, Connection, Driver, SqlDialect, SqlResult } from '../driver.js';
import { dialectOf, type Dialect } from '../dialect.js';
import type {
  DatabaseHandle,
  Runner,
  Session,
  SessionStatement,
  TransactionOptions,
} from '../session.js';
import { shortcuts, type Outcome, type Shortcut } from './shortcut.js';
import { storedParameters } from './stored-parameters.js';
import { innermostSession, runInside } from './transaction-context.js';
import type { ChangeFeed } from './change-feed.js';
import { Mutex, type Activity } from './mutex.js';
import { pause } from '../../values/pause.js';
import { readBatches } from './cursors.js';

const LONGEST_RETRY_PAUSE_MS = 50;

/** What all the sessions of one database share. */
export interface SharedDatabase extends DatabaseHandle {
  readonly driver: Driver;
  readonly activity: Activity;
  readonly changes: ChangeFeed;
  /** Makes `inOrder` transactions run one at a time on a driver whose calls may overlap. */
  readonly transactionOrder: Mutex;
  /** Awaits the driver, and counts the wait as activity so that it does not look like a stall. */
  whileRunning<Result>(pending: Awaitable<Result>): Promise<Result>;
  /** Runs a transaction, or a savepoint if `parent` is one. The caller holds the parent's mutex. */
  runTransaction<Result>(
    parent: SessionQueue,
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions,
  ): Promise<Result>;
}

/**
 * A session that runs its calls one at a time, in order: the database's root session, or one
 * transaction. A transaction holds its parent's mutex from start to end, which keeps the parent's
 * other calls out of it.
 */
export abstract class SessionQueue implements Session {
  readonly dialect: SqlDialect;
  readonly database: SharedDatabase;
  readonly parent: SessionQueue | undefined;
  readonly connection: Connection;
  /** Absent on the root session of a pool, where calls may overlap. */
  readonly mutex: Mutex | undefined;
  isOpen = true;
  readonly #dialect: Dialect;

  constructor(database: SharedDatabase, connection: Connection, parent?: SessionQueue) {
    this.dialect = database.driver.dialect;
    this.#dialect = dialectOf(database.driver);
    this.database = database;
    this.parent = parent;
    this.connection = connection;
    const overlaps = !parent && database.driver.concurrent;
    this.mutex = overlaps ? undefined : new Mutex(database.activity);
  }

  execute(statement: SessionStatement, values: readonly unknown[] = []): Awaitable<SqlResult> {
    const target = this.#target();
    if (!target.isOpen) throw target.closedError(statement.name);
    const parameters = storedParameters(values, statement, this.#dialect);
    const { mutex } = target;
    if (!mutex) return target.#run(statement, parameters);
    const run = (): Awaitable<SqlResult> => target.#run(statement, parameters);
    if (mutex.isTaken) return mutex.take().then(() => mutex.releaseAfter(run));
    mutex.isTaken = true;
    return mutex.releaseAfter(run);
  }

  prepare<Result extends Outcome>(statement: SessionStatement): Runner<Result>;
  prepare(statement: SessionStatement): Runner<Outcome> {
    const { mutex, connection } = this;
    const { activity } = this.database;
    const { name, writes } = statement;
    let shortcut: Shortcut | undefined;
    return (values) => {
      if (!mutex || mutex.isTaken || !this.isOpen) return this.#outcome(statement, values);
      shortcut ??= shortcuts.get(connection)?.(statement);
      if (!shortcut) return this.#outcome(statement, values);
      this.assertUsable(name);
      activity.started++;
      mutex.isTaken = true;
      let outcome: Outcome | undefined;
      try {
        outcome = shortcut(values);
      } catch (error) {
        return mutex.releaseAfter(() => this.#fail(error, statement));
      }
      if (outcome && writes) this.recordWrites(writes);
      mutex.release();
      return outcome ?? this.#outcome(statement, values);
    };
  }

  iterate(
    statement: SessionStatement,
    values: readonly unknown[],
  ): AsyncIterable<SqlResult['rows']> {
    const target = this.#target();
    const parameters = storedParameters(values, statement, this.#dialect);
    return readBatches(
      {
        driver: this.database.driver,
        inTransaction: target.parent !== undefined,
        execute: (one, given) => target.execute(one, given),
        async inTurn(step) {
          const current = target.#target();
          if (!current.isOpen) throw current.closedError(statement.name);
          await current.mutex?.take();
          current.database.activity.started++;
          return current.mutex ? current.mutex.releaseAfter(step) : step();
        },
      },
      statement,
      parameters,
    );
  }

  transaction<Result>(
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions = {},
  ): Promise<Result> {
    const target = this.#target();
    const { retries = 0 } = options;
    const running = SessionQueue.#transact(target, work, options);
    if (!(retries > 0) || target.parent) return running;
    return running.catch(async (error: unknown) => {
      if (!isConflict(error)) throw error;
      // Two transactions that try again at the same moment would meet again.
      await pause(Math.random() * LONGEST_RETRY_PAUSE_MS);
      return target.transaction(work, { ...options, retries: retries - 1 });
    });
  }

  static async #transact<Result>(
    target: SessionQueue,
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions,
  ): Promise<Result> {
    if (!target.isOpen) throw target.closedError();
    const mutex = target.mutex ?? (options.inOrder ? target.database.transactionOrder : undefined);
    await mutex?.take();
    try {
      return await target.database.runTransaction(target, work, options);
    } finally {
      mutex?.release();
    }
  }

  enter<Result>(work: () => Awaitable<Result>): Promise<Result> {
    return runInside(this, work);
  }

  afterCommit(hook: () => void): void {
    this.#target().addHook(hook);
  }

  /** Sends a statement straight to the connection, without waiting for the mutex. */
  send(statement: SessionStatement, parameters: readonly unknown[] = []): Awaitable<SqlResult> {
    const { activity } = this.database;
    activity.started++;
    const result = this.connection.execute(statement, parameters);
    return result instanceof Promise ? this.database.whileRunning(result) : result;
  }

  /** Schedules `hook` for when this session's work has been committed. */
  abstract addHook(hook: () => void): void;
  abstract recordWrites(tables: Iterable<string> | 'all'): void;
  /** Throws if statements can no longer run here, although the session is open. */
  abstract assertUsable(statement?: string): void;
  /** Learns what a failed statement did to the transaction. */
  protected abstract inspectFailure(error: DatabaseError): Awaitable<void>;
  protected abstract closedError(statement?: string): DatabaseError;

  /**
   * The session in which a call should run. An open transaction holds the mutex, so while that is
   * free there is no need to look for one.
   */
  #target(): SessionQueue {
    return this.mutex?.isTaken === false ? this : innermostSession(this);
  }

  #outcome(statement: SessionStatement, values: readonly unknown[]): Awaitable<Outcome> {
    const pick = ({ rows, changes, lastInsertId }: SqlResult): Outcome =>
      statement.width ? rows : { changes, lastInsertId };
    const result = this.execute(statement, values);
    return result instanceof Promise ? result.then(pick) : pick(result);
  }

  #run(statement: SessionStatement, parameters: readonly unknown[]): Awaitable<SqlResult> {
    this.assertUsable(statement.name);
    let result: Awaitable<SqlResult>;
    try {
      result = this.send(statement, parameters);
    } catch (error) {
      return this.#fail(error, statement);
    }
    if (!(result instanceof Promise)) return this.#succeed(result, statement);
    return result.then(
      (settled) => this.#succeed(settled, statement),
      (error: unknown) => this.#fail(error, statement),
    );
  }

  #succeed(result: SqlResult, { writes }: SessionStatement): SqlResult {
    if (writes) this.recordWrites(writes);
    return result;
  }

  #fail(cause: unknown, { name, writes }: SessionStatement): Promise<never> {
    // `OR FAIL` keeps the rows that came before the one that failed.
    if (writes) this.recordWrites(writes);
    const error = toDatabaseError(cause, name);
    const inspection = this.inspectFailure(error);
    if (!inspection) throw error;
    return inspection.then(() => Promise.reject(error));
  }
}
