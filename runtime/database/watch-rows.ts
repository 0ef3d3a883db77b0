import { DatabaseError } from './database-error.js';
import type { Awaitable, SqlResult } from './driver.js';
import { runIsolated } from './sessions/run-isolated.js';
import { sameValue } from '../values/same-value.js';
import type { DatabaseHandle } from './session.js';

interface Watcher {
  readonly tables: readonly string[];
  read(): Awaitable<SqlResult>;
  emit(rows: SqlResult['rows']): void;
  fail(error: unknown): void;
}

/** Reads now and after each commit to the tables, one read at a time, and emits what differs. */
export function watchRows(database: DatabaseHandle, watcher: Watcher): () => void {
  let last: SqlResult['rows'] | undefined;
  let isStale = false;
  let isReading = false;
  let isStopped = false;

  async function readWhileStale(first?: Awaitable<SqlResult>): Promise<void> {
    isReading = true;
    // The loop may be stopped before it awaits the first read.
    if (first instanceof Promise) first.catch(() => undefined);
    // The caller gets its stop function, and a writer finishes, before any listener runs.
    await Promise.resolve();
    for (let next = first; (next || isStale) && !isStopped; next = undefined) {
      if (!next) isStale = false;
      try {
        const pending = next ?? watcher.read();
        const { rows } = pending instanceof Promise ? await pending : pending;
        if (isStopped || sameValue(rows, last)) continue;
        last = rows;
        watcher.emit(rows);
      } catch (error) {
        const kind = error instanceof DatabaseError ? error.kind : undefined;
        // No transaction can be waiting for this read, so it only has to wait for longer.
        if (kind === 'deadlock') isStale = true;
        else if (!isStopped && (kind !== 'closed' || !wasOpen)) {
          last = undefined;
          runIsolated(() => watcher.fail(error));
        }
      }
    }
    isReading = false;
  }

  function readNow(): Awaitable<SqlResult> {
    try {
      return watcher.read();
    } catch (error) {
      return Promise.reject(error);
    }
  }

  function refresh(): void {
    isStale = true;
    if (!isReading) void readWhileStale();
  }

  const wasOpen = database.root.isOpen;
  const stopListening = database.onChange((changed) => {
    if (!changed || changed.some((table) => watcher.tables.includes(table))) refresh();
  });
  void database.detached(() => readWhileStale(readNow()));
  return () => {
    isStopped = true;
    stopListening();
  };
}
