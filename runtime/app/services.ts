import type { Closable } from '../database/connect-database.js';
import { toMilliseconds } from '../values/age.js';
import { signOut } from './account/sign-out.js';
import type { TokenStore } from './account/token-store.js';
import type { CachingApp, EntryRunner } from './app.js';
import { evict } from './cache/evict.js';
import type { Store } from './cache/store.js';
import type { Outbox, Queued } from './outbox/outbox.js';
import { WriteQueue } from './outbox/write-queue.js';
import { createRead } from './reads/create-read.js';
import type { PagedRead } from './reads/read.js';
import { Reader } from './reads/reader.js';
import { OnlineWrites } from './writes/online-writes.js';
import type { WriteSpec } from './writes/write-spec.js';

export interface Services extends CachingApp<never> {
  readonly runner: EntryRunner;
  readonly outbox: Outbox;
}

/** Starts the reader, the writers and the outbox, and has them follow sign-ins and the network. */
export function startServices(
  store: Store,
  db: Closable,
  queued: readonly WriteSpec[],
  tokens: readonly TokenStore[],
): Services {
  const reader = new Reader(store);
  const queue = new WriteQueue(store, queued);
  const writes = new OnlineWrites(store, () => queue.drainer.flush());
  const tryAgain = (): void => {
    queue.drainer.wake(true);
    for (const retry of [...reader.watchers.keys()]) retry();
  };
  const stops = tokens.map((own) => {
    let isFirst = true;
    const onTokens = (current: unknown): void => {
      if (current && !isFirst) tryAgain();
      isFirst = false;
    };
    // A storage that fails does so again, and visibly, at the next request.
    return own.watch(onTokens, () => undefined);
  });
  globalThis.addEventListener?.('online', tryAgain);

  async function close(): Promise<void> {
    globalThis.removeEventListener?.('online', tryAgain);
    for (const stop of stops) stop();
    store.interrupt('closed');
    await Promise.all([writes.finish(), queue.drainer.stop()]);
    await db.close();
    queue.end('closed');
  }

  let closing: Promise<void> | undefined;
  return {
    runner: {
      read: <Data>(entry: Parameters<EntryRunner['read']>[0], args: unknown) =>
        createRead(reader, entry, args) as PagedRead<Data>,
      write: <Data>(...call: Parameters<EntryRunner['write']>) =>
        writes.send(...call) as Promise<Data>,
      enqueue: <Data, Key>(...call: Parameters<EntryRunner['enqueue']>) =>
        queue.enqueue(...call) as Promise<Queued<Data, Key>>,
    },
    outbox: queue.outbox,
    evict: async ({ olderThan }) =>
      evict(store, Date.now() - toMilliseconds(olderThan), new Set(reader.watchers.values())),
    async signOut(options = {}) {
      let cleared: Promise<unknown> | undefined;
      await signOut(store, options, () => {
        store.interrupt('signed-out');
        queue.end('signed-out');
        cleared = Promise.all(tokens.map((own) => own.clear()));
      });
      await cleared;
    },
    close: () => (closing ??= close()),
  };
}
