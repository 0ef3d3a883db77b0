import type { Session } from '../../database/session.js';
import { currentEpoch } from '../cache/journal.js';
import { RepositoryError } from '../repository-error.js';
import type { NamedCells } from '../rows/cells.js';
import type { Skeleton } from '../rows/load-rows.js';
import { KeyValueScope } from '../storage/values.js';
import { fromStoredError, type StoredError } from '../writes/stored-error.js';
import { loadRecord, pendingAmong } from './records.js';

/** What the server said to a write, in a form that another tab can pick up. */
export interface Answer {
  readonly at: number;
  readonly skeleton?: Skeleton;
  readonly rows?: readonly (readonly [table: string, id: string, values: NamedCells])[];
  readonly error?: StoredError;
}

interface Waiter {
  readonly epoch: number;
  readonly settled: Promise<unknown>;
  resolve(answer: Answer): void;
  reject(error: Error): void;
}

export const ANSWERS_KEPT_MS = 600_000;

export const answers = /* @__PURE__ */ new KeyValueScope<Answer>('answers');

/** The `settled` promises of this app, whichever tab or process sends their writes. */
export class Waiters {
  readonly #waiting = new Map<string, Waiter>();
  readonly #changed = new Set<string>();

  /** Call it as the entry is committed, before any answer can come. */
  add(id: string, epoch: number, present: (answer: Answer) => unknown): Promise<unknown> {
    const known = this.#waiting.get(id);
    if (known) return known.settled;
    let ends!: Pick<Waiter, 'resolve' | 'reject'>;
    const settled = new Promise<Answer>((resolve, reject) => (ends = { resolve, reject })).then(
      present,
    );
    settled.catch(() => undefined);
    this.#waiting.set(id, { epoch, settled, ...ends });
    return settled;
  }

  has(id: string): boolean {
    return this.#waiting.has(id);
  }

  end(id: string, outcome: Answer | Error): void {
    const waiter = this.#waiting.get(id);
    this.#waiting.delete(id);
    if (outcome instanceof Error) waiter?.reject(outcome);
    else if (outcome.error) waiter?.reject(fromStoredError(outcome.error));
    else waiter?.resolve(outcome);
  }

  endAll(error: Error): void {
    for (const id of [...this.#waiting.keys()]) this.end(id, error);
  }

  /** These entries have changed; without `ids`, any may have. */
  noteChange(ids: readonly string[] | undefined): void {
    for (const id of ids ?? this.#waiting.keys()) if (this.#waiting.has(id)) this.#changed.add(id);
  }

  /** Ends those whose writes someone else has dealt with. */
  async check(session: Session): Promise<void> {
    const changed = [...this.#changed].map((id) => [id, this.#waiting.get(id)] as const);
    this.#changed.clear();
    const pending = await pendingAmong(
      session,
      changed.map(([id]) => id),
    );
    for (const [id, waiter] of changed) {
      if (waiter === undefined || pending.has(id)) continue;
      const record = await loadRecord(session, id);
      if (record && !record.isRefused) continue;
      const answer = record?.error
        ? { at: 0, error: record.error }
        : await answers.get(session, id);
      const kind = (await currentEpoch(session)) === waiter.epoch ? 'discarded' : 'signed-out';
      if (this.#waiting.get(id) === waiter) this.end(id, answer ?? new RepositoryError(kind));
    }
  }
}

export async function dropOldAnswers(session: Session): Promise<void> {
  const old = [...(await answers.all(session))].filter(
    ([, { at }]) => Math.abs(Date.now() - at) > ANSWERS_KEPT_MS,
  );
  await answers.delete(
    session,
    old.map(([id]) => id),
  );
}
