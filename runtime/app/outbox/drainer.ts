import { DatabaseError } from '../../database/database-error.js';
import { retryAfterMs } from '../../transport/backoff.js';
import { classify } from '../../transport/classify.js';
import { pause } from '../../values/pause.js';
import { RepositoryError } from '../repository-error.js';
import { headOf, loadRecord } from './records.js';
import { send, type OutboxParts } from './sender.js';
import { dropOldAnswers } from './waiters.js';

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;
const LONGEST_RETRY_AFTER_MS = 3_600_000;
/** How often to ask for the lock, since nothing tells that its holder has died. */
const LOCK_POLL_MS = 500;
const FLUSH_POLL_MS = 25;
/** How long `flush` waits for another sender whose queue does not move. */
const FLUSH_PATIENCE_MS = 1000;

/** Decides when to send, and makes sure that this app is the only one that does. */
export class Drainer {
  readonly #parts: OutboxParts;
  #current: Promise<unknown> = Promise.resolve();
  #next: Promise<boolean> | undefined;
  #isForced = false;
  /** Why it does not try by itself. */
  #hold: 'backoff' | 'unauthorized' | undefined;
  #failures = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** The queue may have changed. With `force`, so has whatever held it up. */
  wake(force = false): void {
    // A failure has set the timer for the next try.
    this.#turn(force).catch(() => undefined);
  }

  async flush(): Promise<void> {
    const { store } = this.#parts;
    let seen: string | undefined;
    let idlePolls = 0;
    while ((await this.#turn(true)) && idlePolls * FLUSH_POLL_MS < FLUSH_PATIENCE_MS) {
      const head = (await headOf(store.session))?.id;
      idlePolls = head === seen ? idlePolls + 1 : 0;
      seen = head;
      await pause(FLUSH_POLL_MS);
    }
  }

  /** Call it once the store is closed. */
  async stop(): Promise<void> {
    await Promise.allSettled([this.#current, this.#next]);
    clearTimeout(this.#timer);
  }

  /** Has one more turn run after the current one. Gives whether someone else is sending. */
  #turn(force: boolean): Promise<boolean> {
    this.#isForced ||= force;
    this.#next ??= this.#parts.store.session.database.detached(async () => {
      await Promise.allSettled([this.#current]);
      [this.#current, this.#next] = [this.#next ?? this.#current, undefined];
      try {
        return await this.#drain();
      } catch (error) {
        // A sign-out or closing has cut it short.
        const isClosed = error instanceof DatabaseError && error.kind === 'closed';
        if (error instanceof RepositoryError || isClosed) return false;
        this.#backOff();
        throw error;
      }
    });
    return this.#next;
  }

  async #drain(): Promise<boolean> {
    const { store, waiters } = this.#parts;
    const { session } = store;
    if (this.#isForced) this.#hold = undefined;
    this.#isForced = false;
    if (store.isClosed) return false;
    await waiters.check(session);
    if ((await headOf(session)) === undefined) [this.#hold, this.#failures] = [undefined, 0];
    else if (this.#hold) return false;
    else return this.#sendAll();
    clearTimeout(this.#timer);
    return false;
  }

  async #sendAll(): Promise<boolean> {
    const { store } = this.#parts;
    const { session } = store;
    clearTimeout(this.#timer);
    const release = await session.database.tryLock('outbox');
    if (release === undefined) {
      this.#timer = setTimeout(() => this.wake(), LOCK_POLL_MS);
      return true;
    }
    try {
      await dropOldAnswers(session);
      for (
        let head = await headOf(session);
        head && !store.isClosed;
        head = await headOf(session)
      ) {
        const record = await loadRecord(session, head.id);
        const failure = record && (await send(this.#parts, record));
        if (failure === undefined) {
          this.#failures = 0;
          continue;
        }
        if (classify(failure).verdict === 'unauthenticated') this.#hold = 'unauthorized';
        else this.#backOff(retryAfterMs(failure.headers));
        break;
      }
    } finally {
      await release();
    }
    return false;
  }

  #backOff(askedMs = 0): void {
    // Jitter keeps devices that failed together from coming back together.
    const own =
      Math.min(FIRST_WAIT_MS * 2 ** this.#failures++, LONGEST_WAIT_MS) * (0.75 + Math.random() / 4);
    this.#hold = 'backoff';
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => this.wake(true),
      Math.max(own, Math.min(askedMs, LONGEST_RETRY_AFTER_MS)),
    );
  }
}
