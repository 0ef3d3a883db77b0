import { toMilliseconds } from '../../values/age.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { reachMilestone } from '../storage/milestones.js';
import type { WriteSpec } from '../writes/write-spec.js';
import { loadEntries, watchEntries } from './entries.js';
import type { Outbox, OutboxOptions } from './outbox.js';
import { outboxOverlay } from './overlay.js';
import { Owners, type Accounts } from './owners.js';
import type { OutboxParts } from './parts.js';
import { PendingRows } from './pending/pending-rows.js';
import { onOutboxChange } from './records.js';
import { OldRecords } from './releases/old-records.js';
import { Release } from './releases/release.js';
import { followRenames, type Rename } from './releases/renames.js';
import { Drainer } from './sending/drainer.js';
import { Waiters } from './waiters.js';
import { WriteQueue } from './write-queue.js';

/** What an app's outbox is started with. */
export interface OutboxSetup extends OutboxOptions {
  readonly queued: readonly WriteSpec[];
  readonly renames: readonly Rename[];
  readonly accounts: Accounts;
}

/** A running outbox, for the rest of the app. */
export interface OutboxService {
  readonly outbox: Outbox;
  enqueue: WriteQueue['enqueue'];
  /** Whatever held the queue up may have changed. */
  wake(): void;
  /** Call it once the store is closed. */
  stop(): Promise<void>;
  /** Rejects the `settled` of every write that is still queued. */
  end(kind: 'signed-out' | 'closed'): void;
}

/** Brings what earlier releases queued up to date, and starts sending. */
export async function startOutbox(
  store: Store,
  { queued, renames, accounts, giveUpAfter = '1d' }: OutboxSetup,
): Promise<OutboxService> {
  const { session } = store;
  const waiters = new Waiters();
  const parts: OutboxParts = {
    store,
    waiters,
    pending: new PendingRows(store),
    release: new Release(store, queued),
    owners: new Owners(session, accounts),
    giveUpAfterMs: toMilliseconds(giveUpAfter),
  };
  const oldRecords = new OldRecords(parts);
  await reachMilestone(session, `release ${parts.release.id}`);
  await oldRecords.adopt();
  await followRenames(store, renames);

  const queue = new WriteQueue(parts);
  const drainer = new Drainer(parts, oldRecords);
  store.overlay = outboxOverlay(parts, drainer);
  onOutboxChange(session, (ids) => {
    waiters.noteChange(ids);
    drainer.wake();
  });
  drainer.wake();
  return {
    outbox: {
      entries: () => loadEntries(parts),
      watch: (listener, onError) => watchEntries(parts, listener, onError),
      flush: () => drainer.flush(),
      retry: (id, options) => queue.retry(id, options?.arguments).finally(() => drainer.wake(true)),
      discard: (id) => queue.discard(id).then(() => drainer.wake()),
    },
    enqueue: (...call) => queue.enqueue(...call),
    wake: () => drainer.wake(true),
    stop: () => drainer.stop(),
    end(kind) {
      const message =
        kind === 'closed' ? 'The app was closed. The write is still queued.' : undefined;
      waiters.endAll(new RepositoryError(kind, message));
    },
  };
}
