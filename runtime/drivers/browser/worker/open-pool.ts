import type { SAHPoolUtil, Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { pause } from '../../../values/pause.js';
import { messageOf } from '../../../values/thrown.js';
import { isDenial, StorageDeniedError } from '../storage-denied-error.js';

/** The database, its journal, and room for what `VACUUM` or `ATTACH` may need. */
const CAPACITY = 4;
const RETRY_MS = 20;

/** Each browser's private window refuses this call, and each with an error of its own. */
async function requireStorage(): Promise<void> {
  try {
    await navigator.storage.getDirectory();
    if (!('createSyncAccessHandle' in FileSystemFileHandle.prototype))
      throw new Error('It has no synchronous access to files.');
  } catch (cause) {
    throw new StorageDeniedError(`The browser refused to store it: ${messageOf(cause)}`, { cause });
  }
}

/** Opens or reopens the files behind one database. The caller must hold the `Turn`. */
export async function openPool(
  sqlite: Sqlite3Static,
  name: string,
  timeoutMs: number,
): Promise<SAHPoolUtil> {
  // Users' data lives under this path, so it can never change. Some disks ignore case.
  const folder = name.replace(/[^a-z0-9_-]/g, (unit) => `(${unit.charCodeAt(0).toString(16)})`);
  const options = {
    name: 'tenon',
    directory: `.tenon/${folder}`,
    initialCapacity: CAPACITY,
    // By default, a failed start deletes the directory.
    preserveOnInitFailure: true,
    forceReinitIfPreviouslyFailed: true,
  };
  await requireStorage();
  const deadline = performance.now() + timeoutMs;
  for (;;) {
    try {
      const pool = await sqlite.installOpfsSAHPoolVfs(options);
      await pool.unpauseVfs();
      await pool.reserveMinimumCapacity(CAPACITY);
      return pool;
    } catch (cause) {
      // A closing tab can release its lock a moment before it releases its files.
      const isHeld = cause instanceof DOMException && cause.name === 'NoModificationAllowedError';
      if (!isHeld || performance.now() >= deadline) {
        const Failure = isDenial(cause) ? StorageDeniedError : Error;
        throw new Failure(`The browser refused to store it: ${messageOf(cause)}`, { cause });
      }
    }
    await pause(RETRY_MS);
  }
}
