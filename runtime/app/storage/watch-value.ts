import { DatabaseError } from '../../database/database-error.js';
import type { Session } from '../../database/session.js';
import { runIsolated } from '../../database/sessions/run-isolated.js';
import { sameValue } from '../../values/same-value.js';
import { toError } from '../../values/thrown.js';

/** Gives a function that schedules `work` outside any transaction. Calls during a run cause one more. */
export function coalesced({ database }: Session, work: () => Promise<void>): () => void {
  let isWanted = false;
  let isRunning = false;
  async function runWhileWanted(): Promise<void> {
    try {
      // The caller finishes before any listener runs.
      await Promise.resolve();
      while (isWanted) {
        isWanted = false;
        await work();
      }
    } finally {
      isRunning = false;
    }
  }
  return () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    void database.detached(runWhileWanted);
  };
}

/** Tells a value now, and again when a commit to one of the topics changes it. */
export function watchValue<Value>(
  session: Session,
  topics: readonly string[],
  read: () => Promise<Value>,
  listener: (value: Value) => void,
  onError?: (error: Error) => void,
): () => void {
  let last: [Value] | undefined;
  let isStopped = false;
  const update = coalesced(session, async () => {
    try {
      const value = await read();
      if (isStopped || (last && sameValue(last[0], value))) return;
      last = [value];
      runIsolated(() => listener(value));
    } catch (error) {
      if (!isStopped) reportWatchError(error, onError);
    }
  });
  const stopListening = session.database.onChange((changed) => {
    if (!changed || changed.some((topic) => topics.includes(topic))) update();
  });
  update();
  return () => {
    isStopped = true;
    stopListening();
  };
}

/** Without `onError` it is thrown where nothing catches it. A closed database is no error. */
export function reportWatchError(
  error: unknown,
  onError: ((error: Error) => void) | undefined,
): void {
  if (error instanceof DatabaseError && error.kind === 'closed') return;
  runIsolated(() => {
    if (!onError) throw error;
    onError(toError(error));
  });
}
