import { queriesOn } from '../../database/bind-queries.js';
import type { SignOutOptions } from '../app.js';
import { OUTBOX } from '../outbox/records.js';
import { RepositoryError } from '../repository-error.js';
import { clearCache } from '../cache/clear-cache.js';
import { exclusively, run } from '../storage/sql.js';
import type { Store } from '../cache/store.js';
import { TOKENS } from './token-store.js';

/** Clears all in one transaction. `onCommit` runs before any other call can. */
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
