import type { ChangeListener, Driver } from '../../database/driver.js';
import { sharedName, type TabMessage } from './messages.js';
import { takeLock, type ReleaseLock } from './take-lock.js';

export interface OtherTabs extends Required<Pick<Driver, 'publish' | 'subscribe' | 'tryLock'>> {
  leave(): Promise<void>;
}

/** Shares commits and locks with the other clients of a stored database. */
export async function joinOtherTabs(database: string, client: string): Promise<OtherTabs> {
  const presence = (id: string): string => sharedName(database, 'client', id);
  const held = new Set([await takeLock(presence(client))]);
  const channel = new BroadcastChannel(sharedName(database));
  const listeners = new Set<ChangeListener>();
  const known = new Set([client]);
  const leaving = new AbortController();

  function tell(tables?: readonly string[]): void {
    for (const listener of [...listeners]) listener(tables);
  }

  channel.onmessage = ({ data }: MessageEvent<TabMessage>) => {
    if (data.kind === 'committed') tell(data.tables);
    else if (data.kind === 'waiting' && !known.has(data.client)) {
      known.add(data.client);
      // A tab can close after a commit but before announcing it, so its closing counts as a change.
      navigator.locks
        .request(presence(data.client), { mode: 'shared', signal: leaving.signal }, () => tell())
        .catch(() => undefined);
    }
  };

  return {
    publish: (tables) => channel.postMessage({ kind: 'committed', tables } satisfies TabMessage),
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    async tryLock(name): Promise<ReleaseLock | undefined> {
      const release = await takeLock(sharedName(database, 'lock', name), { ifAvailable: true });
      if (!release) return undefined;
      held.add(release);
      return () => {
        held.delete(release);
        return release();
      };
    },
    async leave() {
      leaving.abort();
      channel.close();
      await Promise.all([...held].map((release) => release?.()));
    },
  };
}
