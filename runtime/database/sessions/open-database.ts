import { ChangeFeed } from './change-feed.js';
import { DatabaseError, toDatabaseError } from '../database-error.js';
import type { Awaitable, ChangeListener, Driver, ReservedConnection } from '../driver.js';
import type { SessionQueue, SharedDatabase } from './session-queue.js';
import { RootSession } from './root-session.js';
import type { Session, TransactionOptions } from '../session.js';
import { innermostSession, runDetached, tracksContext } from './transaction-context.js';
import { TransactionSession } from './transaction-session.js';
import { Mutex, type Activity } from './mutex.js';

/** An open database: it owns the driver and the root session, and starts transactions. */
export class OpenDatabase implements SharedDatabase {
  readonly driver: Driver;
  readonly activity: Activity;
  readonly changes: ChangeFeed;
  readonly root: SessionQueue;
  readonly transactionOrder: Mutex;
  readonly #localLocks = new Set<string>();
  readonly #transactions = new Set<Promise<unknown>>();
  #closing: Promise<void> | undefined;

  constructor(
    driver: Driver,
    affects: Readonly<Record<string, readonly string[]>> = {},
    stallTimeoutMs: number = tracksContext() ? 60_000 : 5_000,
  ) {
    this.driver = driver;
    this.activity = { started: 0, running: 0, stallTimeoutMs };
    this.changes = new ChangeFeed(driver, affects);
    this.transactionOrder = new Mutex(this.activity);
    this.root = new RootSession(this, driver);
  }

  onChange(listener: ChangeListener): () => void {
    return this.root.isOpen ? this.changes.listen(listener) : () => undefined;
  }

  detached<Result>(work: () => Result): Result {
    return runDetached(work);
  }

  async tryLock(name: string): Promise<(() => Awaitable<void>) | undefined> {
    if (this.driver.tryLock) return this.driver.tryLock(name);
    if (this.#localLocks.has(name)) return undefined;
    this.#localLocks.add(name);
    return () => void this.#localLocks.delete(name);
  }

  /** Lets calls that were already made finish, then closes the driver. */
  async close(): Promise<void> {
    if (innermostSession(this.root) !== this.root) {
      throw new DatabaseError('deadlock', 'A database cannot be closed inside its transaction.');
    }
    this.root.isOpen = false;
    this.changes.stop();
    this.#closing ??= this.#closeDriver();
    await this.#closing;
  }

  async whileRunning<Result>(pending: Awaitable<Result>): Promise<Result> {
    this.activity.running++;
    try {
      return await pending;
    } finally {
      this.activity.running--;
    }
  }

  async runTransaction<Result>(
    parent: SessionQueue,
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions,
  ): Promise<Result> {
    if (parent !== this.root) {
      const savepoint = new TransactionSession(this, parent.connection, parent);
      const result = await savepoint.run(work, options);
      savepoint.reportToParent();
      return result;
    }
    const running = this.#runOutermost(work, options);
    this.#transactions.add(running);
    return running.finally(() => this.#transactions.delete(running));
  }

  async #runOutermost<Result>(
    work: (session: Session) => Awaitable<Result>,
    options: TransactionOptions,
  ): Promise<Result> {
    const reserved = await this.#reserve();
    const transaction = new TransactionSession(this, reserved ?? this.driver, this.root);
    let result: Result;
    try {
      if (options.before) await options.before(transaction);
      result = await transaction.run(work, options);
    } finally {
      try {
        if (options.after) await transaction.send({ sql: options.after, once: true });
      } finally {
        await reserved?.release(transaction.isBroken);
      }
    }
    transaction.reportToParent();
    return result;
  }

  async #reserve(): Promise<ReservedConnection | undefined> {
    try {
      return this.driver.reserve && (await this.whileRunning(this.driver.reserve()));
    } catch (error) {
      throw toDatabaseError(error, 'BEGIN');
    }
  }

  async #closeDriver(): Promise<void> {
    try {
      await this.root.mutex?.take();
    } catch (error) {
      this.#closing = undefined;
      throw error;
    }
    await this.transactionOrder.take(true);
    await Promise.allSettled(this.#transactions);
    await this.driver.close();
  }
}
