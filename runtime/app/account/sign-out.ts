import { queriesOn } from '../../database/bind-queries.js';
import type { Awaitable } from '../../database/connection.js';
import { clearCache } from '../cache/clear-cache.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { exclusively, OUTBOX, run } from '../storage/sql.js';
import { TOKENS } from './token-store.js';

export interface SignOutOptions<Transaction> {
  /** Drops pending and refused writes, where the call would otherwise reject. */
  readonly discardUnsent?: boolean | undefined;
  /** Clears tables of your own. It runs first, in the same transaction. */
  readonly clear?: ((tx: Transaction) => Awaitable<unknown>) | undefined;
}

/** Clears the cache, the outbox and the tokens in one transaction. `onCommit` runs right after it. */
export function signOut(
  store: Store,
  { discardUnsent, clear }: SignOutOptions<never>,
  onCommit: () => void,
): Promise<void> {
  return exclusively(store.session, async (tx) => {
    const unsent = await run(tx, `SELECT id FROM ${OUTBOX} LIMIT 1`);
    if (unsent.length > 0 && discardUnsent !== true) throw new RepositoryError('unsent-writes');
    await clear?.(queriesOn(store.db, tx) as never);
    await run(tx, `DELETE FROM ${OUTBOX}`, [], [OUTBOX]);
    await clearCache(tx, store.order, [TOKENS]);
    tx.afterCommit(onCommit);
  });
}
