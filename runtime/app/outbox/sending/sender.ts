import { ApiError } from '../../../transport/api-error.js';
import { backoffMs } from '../../../transport/backoff.js';
import { classify } from '../../../transport/classify.js';
import type { Invoked } from '../../../transport/hooks.js';
import { toError } from '../../../values/thrown.js';
import { stampRequest } from '../../cache/journal.js';
import { RepositoryError } from '../../repository-error.js';
import { exclusively } from '../../storage/sql.js';
import { toStoredError } from '../../writes/stored-error.js';
import type { WriteSpec } from '../../writes/write-spec.js';
import type { OutboxParts } from '../parts.js';
import { loadRecord, saveRecord, type OutboxRecord } from '../records.js';
import { tellStep } from '../tell-step.js';
import { cancelIfDeleted, withdraw } from '../roll-back.js';
import { resolveKeys } from '../temporary-keys.js';
import { accept, endsTheApp } from './accept.js';
import { givesUp, streakAfter } from './give-up.js';
import { readAnswer, readFaultyAnswer, type Reading, type Sent } from './read-answer.js';
import { refuse } from './refuse.js';
import { remainingWait, shareWait } from './shared-waits.js';

const FIRST_WAIT_MS = 500;
const LONGEST_WAIT_MS = 60_000;

/** What the queue does after one write's turn. */
export type Step =
  | { readonly then: 'go on' }
  /** The write is another account's, and the others need not wait for it. */
  | { readonly then: 'skip'; readonly api: string; readonly account: string }
  | { readonly then: 'wait'; readonly ms: number }
  /** Until there are new tokens. */
  | { readonly then: 'pause' }
  /** Another release of the app has to send it. */
  | { readonly then: 'yield' };

const GO_ON: Step = { then: 'go on' };

/** Sends one write at a time, and does with it what the verdict on its answer says. */
export class Sender {
  readonly #parts: OutboxParts;
  #failures = 0;
  /** An answer that the database could not take just then. Asking again might double the write. */
  #unstored: { readonly sent: Sent; readonly reading: Reading } | undefined;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** The wait after one more failure. */
  backOff(): number {
    return backoffMs(this.#failures++, FIRST_WAIT_MS, LONGEST_WAIT_MS);
  }

  resetBackoff(): void {
    this.#failures = 0;
  }

  async send(record: OutboxRecord, isForced: boolean): Promise<Step> {
    const { store, release, giveUpAfterMs } = this.#parts;
    if (this.#unstored?.sent.record.idempotencyKey === record.idempotencyKey)
      return this.#conclude(this.#unstored.sent, this.#unstored.reading);
    const objection = release.objection(record);
    if (objection) {
      if (await release.isAnothers(store.session, record, giveUpAfterMs)) return { then: 'yield' };
      await refuse(this.#parts, record.id, objection, { inDoubt: record.inDoubt ?? false });
      return GO_ON;
    }
    const spec = release.specOf(record) as WriteSpec;
    const ms = await remainingWait(store.session, spec.api, isForced);
    if (ms > 0) return { then: 'wait', ms };
    return (await this.#checkOwner(record, spec)) ?? this.#attempt(record.id, spec);
  }

  /** Gives nothing if the write may go with the token that is in force. */
  async #checkOwner(record: OutboxRecord, { api }: WriteSpec): Promise<Step | undefined> {
    const { store, owners, release } = this.#parts;
    const { id, account } = record;
    let current: string | undefined;
    try {
      current = (await store.interruptible(() => owners.accounts.signedIn(api)))?.account;
    } catch (error) {
      if (endsTheApp(error)) throw error;
      await this.#update(id, ({ attempts }) => ({
        attempts: attempts + 1,
        error: toStoredError(error),
      }));
      return { then: 'wait', ms: this.backOff() };
    }
    if (current === account) return undefined;
    if (account === undefined) {
      await exclusively(store.session, (tx) =>
        owners.claim(tx, current as string, (other) => release.specOf(other)?.api === api),
      );
      return undefined;
    }
    const error = toStoredError(otherAccount());
    if (record.error?.message !== error.message) await this.#update(id, () => ({ error }));
    return { then: 'skip', api, account };
  }

  async #attempt(id: string, spec: WriteSpec): Promise<Step> {
    const { store, release, owners } = this.#parts;
    const prepared = await exclusively(store.session, async (tx) => {
      const record = await loadRecord(tx, id);
      if (record === undefined || record.isRefused) return undefined;
      const { value, waiting } = await resolveKeys(tx, record.args);
      if (waiting.length > 0)
        return withdraw(this.#parts, tx, record, new RepositoryError('unsendable'));
      // Noted before sending, since the app may be killed before it hears anything.
      if (!record.inDoubt) await saveRecord(tx, { ...record, inDoubt: true }, { isQuiet: true });
      return {
        record,
        args: release.argumentsOf({ ...record, args: value }),
        stamp: await stampRequest(tx),
      };
    });
    if (!prepared) return GO_ON;
    const sent = { ...prepared, spec };
    const { idempotencyKey, account } = sent.record;
    // The account may change between the check above and the sending, or by a refresh.
    const onToken = async (token: string | undefined): Promise<void> => {
      if (account !== undefined && (await owners.accounts.accountOf(spec.api, token)) !== account)
        throw otherAccount();
    };
    let answer: Invoked<unknown>;
    try {
      answer = await store.interruptible((signal) =>
        store.call(spec, sent.args, { idempotencyKey, signal, retries: 0 }, { onToken }),
      );
    } catch (error) {
      if (error instanceof RepositoryError && endsTheApp(error)) throw error;
      return this.#fail(sent, error);
    }
    return this.#conclude(sent, readAnswer(store, sent, answer));
  }

  async #conclude(sent: Sent, reading: Reading): Promise<Step> {
    if (reading.is === 'stray') return this.#fail(sent, reading.error);
    this.#unstored = { sent, reading };
    if (reading.is === 'yes') await accept(this.#parts, sent, reading.packed, reading.error);
    else
      await refuse(this.#parts, sent.record.id, reading.error, {
        inDoubt: reading.inDoubt,
        isByServer: true,
      });
    this.#unstored = undefined;
    this.resetBackoff();
    return GO_ON;
  }

  async #fail(sent: Sent, thrown: unknown): Promise<Step> {
    const { store, giveUpAfterMs } = this.#parts;
    const { record, spec } = sent;
    const error = toError(thrown);
    const classification = classify(thrown, record.inDoubt);
    const { verdict, applied, retryAfterMs } = classification;
    if (applied === 'yes' && error instanceof ApiError)
      return this.#conclude(sent, readFaultyAnswer(store, sent, error));
    // An earlier attempt, or someone else, has deleted the row already.
    if (verdict === 'gone' && spec.deletes && !spec.deletes.many)
      return this.#conclude(sent, { is: 'yes', packed: store.pack(undefined, undefined), error });
    if (verdict === 'gone' || verdict === 'refused') {
      // Only the API's own refusal says that no earlier attempt has taken effect.
      return this.#conclude(sent, {
        is: 'no',
        error,
        inDoubt: !(error instanceof ApiError) && !!record.inDoubt,
      });
    }
    const streak = streakAfter(sent, error, classification);
    const end = givesUp(record.streak, streak, error, giveUpAfterMs);
    if (end) return this.#conclude(sent, { is: 'no', error, ...end });

    const ms = Math.max(verdict === 'unauthenticated' ? 0 : this.backOff(), retryAfterMs ?? 0);
    const isCancelled = await exclusively(store.session, async (tx) => {
      if (verdict === 'busy') await shareWait(tx, spec.api, retryAfterMs || ms, !!retryAfterMs);
      const stored = await loadRecord(tx, record.id);
      if (stored === undefined) return true;
      const inDoubt = !!record.inDoubt || applied !== 'no';
      const failed = {
        ...stored,
        inDoubt,
        streak,
        triedAt: Date.now(),
        attempts: stored.attempts + 1,
        error: toStoredError(error),
      };
      await saveRecord(tx, failed);
      tellStep(store, tx, failed, 'failed');
      return cancelIfDeleted(this.#parts, tx, failed);
    });
    if (isCancelled) return GO_ON;
    return verdict === 'unauthenticated' ? { then: 'pause' } : { then: 'wait', ms };
  }

  #update(id: string, change: (record: OutboxRecord) => Partial<OutboxRecord>): Promise<void> {
    return exclusively(this.#parts.store.session, async (tx) => {
      const record = await loadRecord(tx, id);
      if (record) await saveRecord(tx, { ...record, ...change(record) });
    });
  }
}

function otherAccount(): RepositoryError {
  return new RepositoryError(
    'unsendable',
    'This write waits for the account that queued it to sign in again.',
  );
}
