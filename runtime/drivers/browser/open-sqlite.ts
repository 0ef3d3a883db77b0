import type { Driver } from '../../database/driver.js';
import { messageOf } from '../../values/thrown.js';
import { IN_MEMORY } from './messages.js';
import { joinOtherTabs, type OtherTabs } from './other-tabs.js';
import { isDenial, StorageDeniedError } from './storage-denied-error.js';
import { WorkerClient } from './worker-client.js';

export interface SqliteOptions {
  /** How long a call waits for another tab's transaction. @defaultValue `30_000` */
  readonly busyTimeoutMs?: number;
  /** Starts a worker of your own, which calls `serveSqlite`. Use it to give SQL your functions. */
  readonly worker?: () => Worker;
}

/**
 * Opens a SQLite database in the origin's private file system, creating it if need be. Any number
 * of tabs may have it open. Where nothing can be stored, it rejects with a `StorageDeniedError`;
 * only `':memory:'` opens no file.
 */
export async function openSqlite(name: string, options: SqliteOptions = {}): Promise<Driver> {
  if (typeof name !== 'string' || name.trim() === '') {
    throw new TypeError("openSqlite needs the name of a database, or ':memory:'.");
  }
  const { busyTimeoutMs = 30_000, worker: start = startWorker } = options;
  let worker: WorkerClient | undefined;
  let tabs: OtherTabs | undefined;
  async function stop(): Promise<void> {
    worker?.stop(new Error('The database is closed.'));
    await tabs?.leave();
  }

  try {
    checkPlatform(name);
    const client = crypto.getRandomValues(new Uint32Array(4)).join('-');
    if (name !== IN_MEMORY) tabs = await joinOtherTabs(name, client);
    const started = (worker = new WorkerClient(start()));
    await started.call({ kind: 'open', name, client, busyTimeoutMs });
    return {
      dialect: 'sqlite',
      execute: ({ sql, once = false }, parameters) =>
        started.call({ kind: 'execute', statement: { sql, once }, parameters }),
      ...(tabs && { publish: tabs.publish, subscribe: tabs.subscribe, tryLock: tabs.tryLock }),
      // Stop the worker even if it fails to close the file, since stopping it frees the file too.
      close: () => started.call({ kind: 'close' }).then(stop, stop),
    };
  } catch (cause) {
    await stop();
    const Failure = isDenial(cause) ? StorageDeniedError : Error;
    throw new Failure(`Cannot open the SQLite database ${name}: ${messageOf(cause)}`, { cause });
  }
}

/** Bundlers find the worker by this exact form. */
function startWorker(): Worker {
  return new Worker(new URL('./worker/tenon-sqlite.js', import.meta.url), { type: 'module' });
}

function checkPlatform(name: string): void {
  if (typeof Worker === 'undefined') {
    throw new Error("There are no web workers here. On Node, import from 'tenon-codegen/node'.");
  }
  if (name === IN_MEMORY) return;
  if (!isSecureContext) {
    throw new StorageDeniedError(
      'Browsers store files only for pages from https:// or from localhost.',
    );
  }
  if (!navigator.storage?.getDirectory || !navigator.locks) {
    throw new StorageDeniedError(
      'This browser has no origin private file system (OPFS), or no Web Locks.',
    );
  }
}
