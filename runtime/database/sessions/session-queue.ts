import { toDatabaseError, type DatabaseError } from '../database-error.js';
import type { Awaitable, Connection, SqlDialect, SqlResult } from '../driver.js';
import type { OpenDatabase } from './open-database.js';
import type { Runner, Session, SessionStatement, TransactionOptions } from '../session.js';
import { shortcuts, type Outcome, type Shortcut } from './shortcut.js';
import { storedParameters } from './stored-parameters.js';
import { innermostLane, runInside } from './transaction-context.js';
import { Turnstile } from './mutex.js';

/**
 * An ordered line of calls: the database's own, or one transaction's. A transaction holds its
 * parent's turnstile from start to end, which is what keeps other calls out of it.
 */
export abstract class Lane implements Session {
  readonly dialect: SqlDialect;
  readonly database: OpenDatabase;
  readonly parent: Lane | undefined;
  readonly connection: Connection;
  /** Absent where calls may overlap. */
  readonly turnstile: Turnstile | undefined;
  isOpen = true;

  constructor(database: OpenDatabase, connection: Connection, parent?: Lane) {
    this.dialect = database.driver.dialect;
    this.database = database;
    this.parent = parent;
    this.connection = connection;
    const overlaps = !parent && database.driver.concurrent;
    this.turnstile = overlaps ? undefined : new Turnstile(database.activity);
  }

  execute(statement: SessionStatement, values: readonly unknown[] = []): Awaitable<SqlResult> {
    const lane = this.#target();
    if (!lane.isOpen) throw lane.closedError(statement.name);
    const parameters = storedParameters(values, statement, this.dialect);
    const { turnstile } = lane;
    if (!turnstile) return lane.#run(statement, parameters);
    const run = (): Awaitable<SqlResult> => lane.#run(statement, parameters);
    if (turnstile.isTaken) return turnstile.take().then(() => turnstile.releaseAfter(run));
    turnstile.isTaken = true;
    return turnstile.releaseAfter(run);
  }

  prepare<Result extends Outcome>(statement: SessionStatement): Runner<Result>;
  prepare(statement: SessionStatement): Runner<Outcome> {
    const { turnstile, connection } = this;
    const { activity } = this.database;
    const { name, writes } = statement;
    let shortcut: Shortcut | undefined;
    return (values) => {
      if (!turnstile || turnstile.isTaken || !this.isOpen) return this.#outcome(statement, values);
      shortcut ??= shortcuts.get(connection)?.(statement);
      if (!shortcut) return this.#outcome(statement, values);
      this.assertUsable(name);
      activity.started++;
      turnstile.isTaken = true;
      let outcome: Outcome | undefined;
      try {
        outcome = shortcut(values);
      } catch (error) {
        return turnstile.releaseAfter(() => this.#fail(error, statement));
      }
      if (outcome && writes) this.recordWrites(writes);
      turnstile.release();
      return outcome ?? this.#outcome(statement, values);
    };
  }

  async transaction<Result>(
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions = {},
  ): Promise<Result> {
    const lane = this.#target();
    if (!lane.isOpen) throw lane.closedError();
    const turnstile = lane.turnstile ?? (options.inOrder ? lane.database.line : undefined);
    await turnstile?.take();
    try {
      return await lane.database.runTransaction(lane, work, options);
    } finally {
      turnstile?.release();
    }
  }

  enter<Result>(work: () => Awaitable<Result>): Promise<Result> {
    return runInside(this, work);
  }

  afterCommit(hook: () => void): void {
    this.#target().addHook(hook);
  }

  /** Runs a statement now, whoever holds the turnstile. */
  send(statement: SessionStatement, parameters: readonly unknown[] = []): Awaitable<SqlResult> {
    const { activity } = this.database;
    activity.started++;
    const result = this.connection.execute(statement, parameters);
    return result instanceof Promise ? this.database.whileRunning(result) : result;
  }

  abstract addHook(hook: () => void): void;
  abstract recordWrites(tables: Iterable<string> | 'all'): void;
  /** Throws if statements can no longer run here, although the lane is open. */
  abstract assertUsable(statement?: string): void;
  /** Learns what a failed statement did to the transaction. */
  protected abstract inspectFailure(error: DatabaseError): Awaitable<void>;
  protected abstract closedError(statement?: string): DatabaseError;

  /** A free lane has no transaction open under it, so there is no need to look for one. */
  #target(): Lane {
    return this.turnstile?.isTaken === false ? this : innermostLane(this);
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
