import initSqlite, { type Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import type { Driver } from '../../../database/driver.js';
import { messageOf } from '../../../values/thrown.js';
import { IN_MEMORY, type OpenRequest, type WorkerReply, type WorkerRequest } from '../messages.js';
import { SharedFile } from './shared-file.js';
import { WasmConnection, type SqlFunctions } from './wasm-connection.js';

export interface WorkerOptions {
  /** Deterministic functions for SQL to call. They take and give values as SQLite stores them. */
  readonly functions?: SqlFunctions;
}

/** Makes this worker answer `openSqlite`. Call it before the worker's first `await`. */
export function serveSqlite({ functions = {} }: WorkerOptions = {}): void {
  let database: Pick<Driver, 'execute' | 'close'> | undefined;
  let queue: Promise<unknown> = Promise.resolve();

  function inOrder(task: () => unknown): void {
    queue = queue.then(task).catch(reportError);
  }

  async function open(request: OpenRequest): Promise<void> {
    const sqlite = await loadSqlite();
    database =
      request.name === IN_MEMORY
        ? new WasmConnection(sqlite, new sqlite.oo1.DB(IN_MEMORY), functions)
        : new SharedFile(sqlite, functions, request, inOrder);
    await database.execute({ sql: 'SELECT count(*) FROM sqlite_master', once: true }, []);
  }

  function perform(request: WorkerRequest): unknown {
    if (request.kind === 'open') return open(request);
    if (request.kind === 'close') return database?.close();
    return database?.execute(request.statement, request.parameters);
  }

  async function answer(request: WorkerRequest): Promise<WorkerReply> {
    try {
      return { result: await perform(request) };
    } catch (error) {
      const { name = 'Error', resultCode } = Object(error) as Error & { resultCode?: unknown };
      // Without the wrapper's prefix, the message is SQLite's own, as on every other driver.
      const message = messageOf(error).replace(/^SQLITE_\w+: sqlite3 result code \d+: /, '');
      return { failure: { name, message, resultCode } };
    }
  }

  addEventListener('message', ({ data }: MessageEvent<WorkerRequest>) => {
    inOrder(async () => postMessage(await answer(data)));
  });
}

function loadSqlite(): Promise<Sqlite3Static> {
  const quiet = (): void => undefined;
  // The other file systems need COOP and COEP headers. Failures reach the page as errors.
  const vfs = { opfs: true, 'opfs-vfs': true, 'opfs-wl': true, kvvfs: true };
  Object.assign(globalThis, { sqlite3ApiConfig: { disable: { vfs }, warn: quiet, error: quiet } });
  return initSqlite();
}
