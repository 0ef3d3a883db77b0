import { pause, within } from '../../../values/pause.js';
import type { OutboxParts } from '../parts.js';
import { headOf, loadRecords } from '../records.js';
import type { OldRecords } from '../releases/old-records.js';
import { ANSWERS_KEPT_MS, dropOldAnswers } from '../waiters.js';
import { endsTheApp } from './accept.js';
import { Sender, type Step } from './sender.js';

/** How often to ask for the lock, since nothing tells that its holder has died. */
const LOCK_POLL_MS = 500;
const FLUSH_POLL_MS = 25;
/** How long `flush` waits for one request of another tab, which may have been frozen. */
const FLUSH_PATIENCE_MS = 10_000;
/** How often to look at a write that was left to another release, which may never come. */
const YIELD_MS = 60_000;
/** A longer timer would not notice that the device has slept. */
const LONGEST_TIMER_MS = 60_000;

/** Decides when to send, and makes sure that this app is the only one that does. */
export class Drainer {
  /** A request of this app's is under way, or about to be. */
  isSending = false;
  readonly #parts: OutboxParts;
  readonly #sender: Sender;
  readonly #oldRecords: OldRecords;
  #current: Promise<unknown> = Promise.resolve();
  #next: Promise<boolean> | undefined;
  #isForced = false;
  /** The write at which it has stopped trying by itself. */
  #heldAt: string | undefined;
  /** The writes up to this place in the queue belong to these accounts, none of which is signed in. */
  #skipped = { upTo: 0, accounts: new Map<string, Set<string>>() };
  #timer: ReturnType<typeof setTimeout> | undefined;
  #cleanedAt = 0;

  constructor(parts: OutboxParts, oldRecords: OldRecords) {
    this.#parts = parts;
    this.#sender = new Sender(parts);
    this.#oldRecords = oldRecords;
  }

  /** The queue may have changed. With `force`, so has whatever held it up. */
  wake(force = false): void {
    // A failure has set the timer for the next try.
    this.#turn(force).catch(() => undefined);
  }

  /** Tries now, until the queue is empty or cannot move, or `isDone` says that the caller can go on. */
  async flush(patienceMs = FLUSH_PATIENCE_MS, isDone?: () => Promise<boolean>): Promise<void> {
    const { session } = this.#parts.store;
    let seen: string | undefined;
    let waitedMs = 0;
    for (let turn = this.#turn(true); waitedMs < patienceMs;) {
      turn.catch(() => undefined);
      const isElsewhere = await (isDone ? within(FLUSH_POLL_MS, turn, 'running' as const) : turn);
      if (!isElsewhere || (await isDone?.())) return;
      if (isElsewhere === 'running') continue;
      const head = (await headOf(session, this.#skipped.upTo))?.id;
      waitedMs = head === seen ? waitedMs + FLUSH_POLL_MS : 0;
      seen = head;
      await pause(FLUSH_POLL_MS);
      turn = this.#turn(true);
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
        if (endsTheApp(error)) return false;
        this.#wakeIn(this.#sender.backOff());
        throw error;
      }
    });
    return this.#next;
  }

  async #drain(): Promise<boolean> {
    const { store, waiters } = this.#parts;
    const { session } = store;
    const isForced = this.#isForced;
    this.#isForced = false;
    if (store.isClosed) return false;
    await waiters.check(session);
    if (isForced || (await this.#hasSkippedSignedIn()))
      this.#skipped = { upTo: 0, accounts: new Map() };
    const head = await headOf(session, this.#skipped.upTo);
    if (head !== undefined && head.id === this.#heldAt && !isForced) return false;
    this.#heldAt = undefined;
    clearTimeout(this.#timer);
    if (head === undefined) {
      this.#sender.resetBackoff();
      return false;
    }
    const unlock = await session.database.tryLock('outbox');
    if (unlock === undefined) {
      this.#wakeIn(LOCK_POLL_MS);
      return true;
    }
    this.isSending = true;
    try {
      await this.#sendAll(isForced);
    } finally {
      this.isSending = false;
      await unlock();
    }
    return false;
  }

  async #sendAll(isForced: boolean): Promise<void> {
    const { store, release } = this.#parts;
    const { session } = store;
    if (Math.abs(Date.now() - this.#cleanedAt) > ANSWERS_KEPT_MS) {
      this.#cleanedAt = Date.now();
      await dropOldAnswers(session);
    }
    while (!store.isClosed) {
      await this.#oldRecords.adopt();
      const skipped = this.#skipped;
      const [record] = await loadRecords(
        session,
        'WHERE refused = 0 AND seq > ? ORDER BY seq LIMIT 1',
        skipped.upTo,
      );
      if (record === undefined) return;
      const { seq, account } = record;
      const api = release.specOf(record)?.api ?? '';
      // If that account signs in just now, its later writes must still not pass its earlier ones.
      const step: Step =
        account !== undefined && skipped.accounts.get(api)?.has(account)
          ? { then: 'skip', api, account }
          : await this.#sender.send(record, isForced);
      if (step.then === 'skip') {
        skipped.upTo = seq;
        skipped.accounts.set(
          api,
          (skipped.accounts.get(api) ?? new Set<string>()).add(step.account),
        );
      } else if (step.then !== 'go on') {
        this.#heldAt = record.id;
        if (step.then !== 'pause') this.#wakeIn(step.then === 'wait' ? step.ms : YIELD_MS);
        return;
      }
    }
  }

  /** With a `getToken` of the app's own, nothing tells when an account comes back. */
  async #hasSkippedSignedIn(): Promise<boolean> {
    for (const [api, accounts] of this.#skipped.accounts) {
      const current = await this.#parts.owners.accounts.signedIn(api).catch(() => undefined);
      if (current?.account !== undefined && accounts.has(current.account)) return true;
    }
    return false;
  }

  #wakeIn(ms: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(
      () => {
        this.#heldAt = undefined;
        this.wake();
      },
      Math.min(ms, LONGEST_TIMER_MS),
    );
  }
}
