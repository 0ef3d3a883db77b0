import type { SqlStatement } from '../../database/driver.js';
import type {
  Backend,
  ChannelListener,
  ReservedTextConnection,
  TextResult,
  TextValue,
} from './backend.js';
import { keepListening } from './keep-listening.js';
import { ownClient, type Pool, type PoolClient, type QueryConfig } from './pool.js';
import { StatementNames } from './statement-names.js';

const keepText = (text: string): string => text;
const AS_TEXT = { getTypeParser: () => keepText };
const TRY_LOCK = `SELECT 1 WHERE pg_try_advisory_lock(hashtextextended('tenon ' || coalesce(current_schema(), '') || ' ' || $1, 0))`;
const POOLER_HINT = ' (behind a connection pooler, pass `{ prepare: false }` to `openPostgres`)';

const namesByPool = /* @__PURE__ */ new WeakMap<Pool, StatementNames>();
const ignore = (): void => undefined;

interface ServerError {
  message: string;
  readonly code?: string;
  readonly severity?: string;
  readonly routine?: string;
}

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
  query(statement: SqlStatement, values: TextValue[], retries = 1): Promise<TextResult> {
    return new Promise((resolve, reject) => {
      this.#pool.connect((failure, client) => {
        if (!client) return reject(failure);
        client.on('error', ignore);
        let isAnswered = false;
        client.query(this.#config(statement), values, (error, result) => {
          // A connection that is lost can fail one query twice.
          if (isAnswered) return;
          isAnswered = true;
          giveBack(client, ignore, !!error && endsConnection(error));
          if (!error) resolve(result);
          else if (!this.#inspect(error, statement) || retries === 0) reject(error);
          else resolve(this.query(statement, values, retries - 1));
        });
      });
    });
  }

  async reserve(): Promise<ReservedTextConnection> {
    const client = await this.#pool.connect();
    let loss: unknown;
    const onError = (error: Error): void => void (loss ??= error);
    client.on('error', onError);
    return {
      query: async (statement, values) => {
        if (loss) throw loss;
        try {
          return await client.query(this.#config(statement), values);
        } catch (error) {
          if (endsConnection(error)) loss ??= error;
          this.#inspect(error, statement);
          throw error;
        }
      },
      release: (broken) => giveBack(client, onError, broken || loss !== undefined),
    };
  }

  listen(channel: string, listener: ChannelListener): () => Promise<void> {
    return keepListening(() => ownClient(this.#direct), channel, listener);
  }

  /** The lock belongs to its connection, so the server frees it when this process dies. */
  async tryLock(name: string): Promise<(() => Promise<void>) | undefined> {
    const client = ownClient(this.#direct);
    let isHeld = false;
    try {
      await client.connect();
      isHeld = (await client.query({ text: TRY_LOCK, values: [name] })).rows.length > 0;
    } finally {
      if (!isHeld) await client.end();
    }
    if (!isHeld) return undefined;
    return async () => {
      // Ending the connection frees it too, but only a moment after `end` has resolved.
      await client.query({ text: 'SELECT pg_advisory_unlock_all()' }).catch(ignore);
      await client.end();
    };
  }

  end(): Promise<void> {
    return this.#pool.end();
  }

  /** The values are passed separately, because `pg` copies this object key by key on each call. */
  #config({ sql, once }: SqlStatement): QueryConfig {
    const name = once ? '' : (this.#names?.nameOf(sql) ?? '');
    // The extended protocol takes one statement at a time, as PGlite and SQLite do.
    const config = name
      ? { name, text: sql, rowMode: 'array', types: AS_TEXT }
      : { queryMode: 'extended', text: sql, rowMode: 'array', types: AS_TEXT };
    return config;
  }

  /**
   * Whether the error means that the prepared statement was stale. If so, nothing ran, and the call
   * can be retried.
   */
  #inspect(error: unknown, { sql }: SqlStatement): boolean {
    const failure = Object(error) as ServerError;
    const isMissing = failure.code === '26000' || failure.code === '42P05';
    if (!this.#names || (!isMissing && failure.routine !== 'RevalidateCachedQuery')) return false;
    if (isMissing) failure.message += POOLER_HINT;
    this.#names.forget(sql);
    return true;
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
