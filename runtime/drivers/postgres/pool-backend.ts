import type { SqlStatement } from '../../database/driver.js';
import type {
  Backend,
  ChannelListener,
  ReservedTextConnection,
  TextResult,
  TextValue,
} from './backend.js';
import { keepListening } from './keep-listening.js';
import { isPooled, LOCK_KEY, ownClient, queryConfig, type Pool, type PoolClient } from './pool.js';
import { mayBeStale, StatementNames, type ServerError } from './statement-names.js';
import { transactionStatements } from './transaction-statements.js';

const namesByPool = /* @__PURE__ */ new WeakMap<Pool, StatementNames>();
const ignore = (): void => undefined;

export class PoolBackend implements Backend {
  readonly concurrent = true;
  readonly #pool: Pool;
  readonly #direct: Pool;
  readonly #names: StatementNames | undefined;

  constructor(pool: Pool, prepare: boolean, direct: Pool = pool) {
    this.#pool = pool;
    this.#direct = direct;
    if (!namesByPool.has(pool)) {
      namesByPool.set(pool, new StatementNames());
      // The pool emits an error when an idle connection is lost. With no listener, the process
      // would exit.
      pool.on('error', ignore);
    }
    this.#names = prepare ? namesByPool.get(pool) : undefined;
  }

  /**
   * Unlike `pool.query`, this keeps the connection when the server merely rejects a statement. It
   * uses `pg`'s callbacks, which cost less than its promises, because every read comes this way.
   */
  query({ sql, once }: SqlStatement, values: TextValue[]): Promise<TextResult> {
    const name = once ? '' : this.#names?.nameOf(sql);
    return new Promise((resolve, reject) => {
      this.#pool.connect((failure, client) => {
        if (!client) return reject(failure);
        client.on('error', ignore);
        let isAnswered = false;
        client.query(queryConfig(sql, name), values, (error, result) => {
          // A connection that is lost can fail one query twice.
          if (isAnswered) return;
          isAnswered = true;
          giveBack(client, ignore, !!error && endsConnection(error));
          if (!error) resolve(result);
          else if (!name || !mayBeStale(error)) reject(error);
          else {
            // If it works unprepared, then the prepared statement was at fault.
            const fresh = this.query({ sql, once: true }, values);
            fresh.then(() => this.#names?.forget(sql, error), ignore);
            resolve(fresh);
          }
        });
      });
    });
  }

  async reserve(): Promise<ReservedTextConnection> {
    const client = await this.#pool.connect();
    let loss: unknown;
    const onError = (error: Error): void => void (loss ??= error);
    client.on('error', onError);
    const run = transactionStatements(client, this.#names);
    return {
      query: async (statement, values) => {
        if (loss) throw loss;
        try {
          return await run(statement, values);
        } catch (error) {
          if (endsConnection(error)) loss ??= error;

          throw error;
        }
      },
      release: (broken) => giveBack(client, onError, broken || loss !== undefined),
    };
  }

  listen(channel: string, listener: ChannelListener): () => Promise<void> {
    return keepListening(() => ownClient(this.#direct), channel, listener);
  }

  /**
   * The lock belongs to its connection, so the server frees it when this process dies. Behind a
   * pooler only a transaction keeps its session, so there the lock belongs to one that stays open.
   */
  async tryLock(name: string): Promise<(() => Promise<void>) | undefined> {
    const client = ownClient(this.#direct);
    let isHeld = false;
    let release = 'SELECT pg_advisory_unlock_all()';
    try {
      await client.connect();
      let take = 'pg_try_advisory_lock';
      if (await isPooled(client)) {
        [take, release] = ['pg_try_advisory_xact_lock', 'ROLLBACK'];
        await client.query({ text: 'BEGIN ISOLATION LEVEL READ COMMITTED' });
      }
      const text = `SELECT 1 WHERE ${take}(${LOCK_KEY})`;
      isHeld = (await client.query({ text, values: [name] })).rows.length > 0;
      // This also drops the last statement's snapshot, for which CONCURRENTLY would wait.
      if (release === 'ROLLBACK')
        await client.query({
          text: isHeld ? 'SET LOCAL idle_in_transaction_session_timeout = 0' : release,
        });
    } finally {
      if (!isHeld) await client.end();
    }
    if (!isHeld) return undefined;
    return async () => {
      // Ending the connection frees it too, but only a moment after `end` has resolved.
      await client.query({ text: release }).catch(ignore);
      await client.end();
    };
  }

  end(): Promise<void> {
    return this.#pool.end();
  }
}

function giveBack(client: PoolClient, onError: (error: Error) => void, destroy: boolean): void {
  // A connection that is lost may report it again while it closes.
  if (!destroy) client.removeListener('error', onError);
  client.release(destroy);
}

/** After any error but the server's rejection of a statement, the connection's state is unknown. */
function endsConnection(error: unknown): boolean {
  const { severity, code = '' } = Object(error) as ServerError;
  return severity === undefined || /^(FATAL|PANIC)$/.test(severity) || /^(08|57P)/.test(code);
}
