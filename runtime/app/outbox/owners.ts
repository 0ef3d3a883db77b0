import type { Session } from '../../database/session.js';
import { within } from '../../values/pause.js';
import { lastAccounts } from '../storage/last-accounts.js';
import { exclusively } from '../storage/sql.js';
import { loadRecords, recordsById, saveRecord, type OutboxRecord } from './records.js';

/** Who is signed in to each API, as its tokens tell. */
export interface Accounts {
  /** Nothing when there is no token. A token may not say whose it is. */
  signedIn(api: string): Promise<{ readonly account: string | undefined } | undefined>;
  accountOf(api: string, token: string | undefined): Promise<string | undefined>;
}

/** A `getToken` may need the network, or the database that the caller has locked. */
const PATIENCE_MS = 100;

/** Decides whose each write is, so that it goes out with no one else's token. */
export class Owners {
  readonly accounts: Accounts;
  readonly #session: Session;

  constructor(session: Session, accounts: Accounts) {
    this.#session = session;
    this.accounts = accounts;
  }

  /** Starts to ask who is signed in now. The result gives the owner of the entries with these ids. */
  ask(api: string): (tx: Session, ids: readonly string[]) => Promise<string | undefined> {
    const asked = this.accounts.signedIn(api).catch(() => undefined);
    return async (tx, ids) => {
      const last = (await lastAccounts.get(tx, api)) ?? undefined;
      const answer = await within(PATIENCE_MS, asked, 'late' as const);
      if (answer === 'late') tx.afterCommit(() => this.#correctLater(ids, asked));
      if (answer === undefined || answer === 'late') return last;
      if (answer.account !== last) await lastAccounts.set(tx, [[api, answer.account ?? null]]);
      return answer.account;
    };
  }

  /** Writes that were queued before anyone signed in belong to the first who does. */
  async claim(
    tx: Session,
    account: string,
    isOfApi: (record: OutboxRecord) => boolean,
  ): Promise<void> {
    for (const record of await loadRecords(tx))
      if (record.account === undefined && isOfApi(record))
        await saveRecord(tx, { ...record, account });
  }

  #correctLater(ids: readonly string[], asked: ReturnType<Accounts['signedIn']>): void {
    const correct = async (): Promise<void> => {
      const account = (await asked)?.account;
      if (account === undefined) return;
      await exclusively(this.#session, async (tx) => {
        for (const record of await recordsById(tx, ids))
          if (record.account !== account) await saveRecord(tx, { ...record, account });
      });
    };
    // This fails only once the app is closed, and the last known account then stands.
    this.#session.database.detached(correct).catch(() => undefined);
  }
}
