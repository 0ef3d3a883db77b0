import type { SqlStatement } from '../../database/driver.js';
import type { Backend, ReservedTextConnection, TextResult, TextValue } from './backend.js';
import { LOCK_KEY, queryConfig, type QueryConfig } from './pool.js';

/** What Tenon uses of a `Client` from `pg`, or of a client that was taken from a pool. */
export interface Client {
  query(config: QueryConfig, values: TextValue[]): Promise<TextResult>;
  end?(): Promise<void>;
}

const NO_TRANSACTION = '25P01';
const NESTED = { commit: ['RELEASE tenon'], rollback: ['ROLLBACK TO tenon', 'RELEASE tenon'] };

/** One connection of the app's own, on which other code may have a transaction open. */
export class ClientBackend implements Backend {
  readonly concurrent = false;
  readonly isBorrowed = true;
  readonly #client: Client;
  readonly #locks = new Set<string>();

  constructor(client: Client) {
    this.#client = client;
  }

  /** Nothing is prepared, as a stale statement would abort a transaction that is not Tenon's. */
  query({ sql }: SqlStatement, values: TextValue[] = []): Promise<TextResult> {
    return this.#client.query(queryConfig(sql), values);
  }

  /** Inside the app's transaction, Tenon's is a savepoint, and so never commits the app's work. */
  reserve(): ReservedTextConnection {
    let isNested = false;
    return {
      query: (statement, values) => this.query(statement, values),
      control: async (step, options) => {
        if (step !== 'begin') {
          for (const sql of isNested ? NESTED[step] : [step]) await this.query({ sql });
          return;
        }
        try {
          await this.query({ sql: 'SAVEPOINT tenon' });
          isNested = true;
        } catch (error) {
          if ((error as { code?: unknown }).code !== NO_TRANSACTION) throw error;
          await this.query({
            sql: options?.readOnly ? 'BEGIN ISOLATION LEVEL REPEATABLE READ' : 'BEGIN',
          });
        }
      },
      release: () => undefined,
    };
  }

  /** Listening would outlast Tenon's use of the connection. */
  listen(): () => Promise<void> {
    return () => Promise.resolve();
  }

  async tryLock(name: string): Promise<(() => Promise<void>) | undefined> {
    // A session is granted a lock that it holds already.
    if (this.#locks.has(name)) return undefined;
    this.#locks.add(name);
    let isHeld = false;
    try {
      const sql = `SELECT 1 WHERE pg_try_advisory_lock(${LOCK_KEY})`;
      isHeld = (await this.query({ sql }, [name])).rows.length > 0;
    } finally {
      if (!isHeld) this.#locks.delete(name);
    }
    if (!isHeld) return undefined;
    return async () => {
      this.#locks.delete(name);
      await this.query({ sql: `SELECT pg_advisory_unlock(${LOCK_KEY})` }, [name]);
    };
  }

  async end(): Promise<void> {
    await this.#client.end?.();
  }
}
