import { DatabaseError } from '../database-error.js';
import { SessionQueue } from './session-queue.js';
import { runIsolated } from './run-isolated.js';

/** The calls made outside of any transaction, where each statement commits by itself. */
export class RootSession extends SessionQueue {
  addHook(hook: () => void): void {
    runIsolated(hook);
  }

  recordWrites(tables: Iterable<string> | 'all'): void {
    this.database.changes.committed(tables);
  }

  assertUsable(): void {
    // Outside a transaction, a failed statement does not affect later ones.
  }

  protected inspectFailure(): void {
    // There is no transaction to lose.
  }

  protected closedError(statement?: string): DatabaseError {
    return new DatabaseError('closed', 'The database is closed.', statement);
  }
}
