import type { Store } from '../cache/store.js';
import type { Accounts } from '../outbox/owners.js';
import { startOutbox } from '../outbox/start-outbox.js';
import type { StartingApp } from './feature.js';

/** For generated code: the queue of offline writes. It comes after `withApis`. */
export async function withOutbox(app: StartingApp): Promise<void> {
  const { queued = [], renames = [] } = app.definition;
  const setup = { ...app.options.outbox, queued, renames, accounts: app.accounts as Accounts };
  const { outbox, enqueue, wake, stop, end } = await startOutbox(app.store as Store, setup);
  app.members['outbox'] = outbox;
  app.enqueue = enqueue;
  app.onWake.push(wake);
  app.onClosing.push(stop);
  app.onEnd.push(end);
}
