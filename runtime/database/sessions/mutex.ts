import { DatabaseError } from '../database-error.js';
import type { Awaitable } from '../driver.js';

/** Counts statements, to tell a busy database from one that is held by a stalled transaction. */
export interface Activity {
  started: number;
  running: number;
  readonly stallTimeoutMs: number;
}

interface Waiter {
  resolve(): void;
  reject(error: Error): void;
  readonly waitsForever: boolean;
  next?: Waiter | undefined;
}

const CHECKS_PER_TIMEOUT = 5;

/**
 * A first-come, first-served lock. If its holder runs no statement for `stallTimeoutMs`, the
 * waiting calls fail as a deadlock.
 */
export class Mutex {
  isTaken = false;
  readonly #activity: Activity;
  #first: Waiter | undefined;
  #last: Waiter | undefined;
  #watchdog: ReturnType<typeof setInterval> | undefined;

  constructor(activity: Activity) {
    this.#activity = activity;
  }

  /**
   * Resolves when the caller holds the lock. Rejects if the holder stalls, unless `waitsForever`.
   */
  take(waitsForever = false): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.isTaken) {
        this.#append({ resolve, reject, waitsForever });
        if (!waitsForever) this.#watch();
      } else {
        this.isTaken = true;
        resolve();
      }
    });
  }

  release(): void {
    const waiter = this.#first;
    this.isTaken = waiter !== undefined;
    if (!waiter) return;
    this.#first = waiter.next;
    if (!this.#first) this.#stopWatching();
    waiter.resolve();
  }

  /** Runs `step` and then releases the lock: synchronously, if `step` is synchronous. */
  releaseAfter<Result>(step: () => Awaitable<Result>): Awaitable<Result> {
    let result: Awaitable<Result> | undefined;
    try {
      result = step();
      return result instanceof Promise ? result.finally(() => this.release()) : result;
    } finally {
      if (!(result instanceof Promise)) this.release();
    }
  }

  #append(waiter: Waiter): void {
    if (this.#first && this.#last) this.#last.next = waiter;
    else this.#first = waiter;
    this.#last = waiter;
  }

  #watch(): void {
    const activity = this.#activity;
    if (this.#watchdog !== undefined || activity.stallTimeoutMs === Infinity) return;
    let seen = activity.started;
    let idleChecks = 0;
    this.#watchdog = setInterval(() => {
      idleChecks = activity.running === 0 && activity.started === seen ? idleChecks + 1 : 0;
      seen = activity.started;
      if (idleChecks === CHECKS_PER_TIMEOUT) this.#giveUp();
    }, activity.stallTimeoutMs / CHECKS_PER_TIMEOUT);
  }

  #stopWatching(): void {
    clearInterval(this.#watchdog);
    this.#watchdog = undefined;
  }

  #giveUp(): void {
    this.#stopWatching();
    const message = `This call waited for a transaction that ran nothing for ${this.#activity.stallTimeoutMs} ms, and that may be waiting for this call. Inside a transaction, use its own \`tx\` in place of \`db\`.`;
    let waiter = this.#first;
    this.#first = undefined;
    while (waiter) {
      const { next } = waiter;
      waiter.next = undefined;
      if (waiter.waitsForever) this.#append(waiter);
      else waiter.reject(new DatabaseError('deadlock', message));
      waiter = next;
    }
  }
}
