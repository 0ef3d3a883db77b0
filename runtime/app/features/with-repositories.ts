import { evict, type EvictOptions } from '../cache/evict.js';
import type { ReadSpec } from '../reads/read-spec.js';
import type { Store } from '../cache/store.js';
import { createRead } from '../reads/create-read.js';
import { Reader } from '../reads/reader.js';
import { OnlineWrites } from '../writes/online-writes.js';
import { buildRepositories } from './build-repositories.js';
import type { StartingApp } from './feature.js';
import { idleOutbox } from './idle-outbox.js';

/** For generated code: repositories and `evict`. It comes last. */
export async function withRepositories(app: StartingApp): Promise<void> {
  const { options, definition, shared, members } = app;
  const store = app.store as Store;
  const reader = new Reader(store);
  const writes = new OnlineWrites(store);
  app.onWake.push(() => [...reader.watchers.keys()].forEach((retry) => retry()));
  app.onClosing.push(() => writes.finish());
  const runner = {
    read: (entry: ReadSpec, args: unknown) => createRead(reader, entry, args),
    write: (...call: Parameters<OnlineWrites['send']>) => writes.send(...call),
    enqueue: app.enqueue,
  };
  members['outbox'] ??= await idleOutbox(store);
  members['repositories'] = buildRepositories(
    definition.repositories ?? {},
    options.repositories ?? {},
    { ...shared, ...runner },
  );
  members['evict'] = (limits: EvictOptions) =>
    evict(store, limits, new Set(reader.watchers.values()));
}
