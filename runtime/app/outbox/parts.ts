import type { Store } from '../cache/store.js';
import type { Owners } from './owners.js';
import type { PendingRows } from './pending/pending-rows.js';
import type { Release } from './releases/release.js';
import type { Waiters } from './waiters.js';

/** What the outbox's steps work with. */
export interface OutboxParts {
  readonly store: Store;
  readonly pending: PendingRows;
  readonly waiters: Waiters;
  readonly release: Release;
  readonly owners: Owners;
  readonly giveUpAfterMs: number;
}
