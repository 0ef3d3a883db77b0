import { DatabaseError } from '../../database/database-error.js';
import type {
  Awaitable,
  ChangeListener,
  Driver,
  ReservedConnection,
  SqlResult,
  SqlStatement,
} from '../../database/driver.js';
import { pause } from '../../values/pause.js';
import { messageOf } from '../../values/thrown.js';
import type { Backend, TextConnection } from './backend.js';
import { ChangeChannel } from './change-channel.js';
import { ResultReader } from './result-reader.js';
import { toText } from './to-text.js';

interface Settings {
  readonly notify: boolean;
  readonly owned: boolean;
}

export class PostgresDriver implements Driver {
  readonly dialect = 'postgres';
  readonly concurrent: boolean;
  readonly #backend: Backend;
  readonly #owned: boolean;
  readonly #channel: ChangeChannel | undefined;
  readonly #reader = new ResultReader();
  readonly #locks = new Set<() => Awaitable<void>>();
  #running = 0;
  #onIdle: (() => void) | undefined;
  #closing: Promise<void> | undefined;

  constructor(backend: Backend, { notify, owned }: Settings) {
    this.concurrent = backend.concurrent;
    this.#backend = backend;
    this.#owned = owned;
    this.#channel = notify ? new ChangeChannel(backend) : undefined;
  }

  execute(statement: SqlStatement, parameters: readonly unknown[]): Promise<SqlResult> {
    if (this.#closing) return Promise.reject(closed());
    return this.#run(this.#backend, statement, parameters);
  }

  async reserve(): Promise<ReservedConnection> {
    if (this.#closing) throw closed();
    const connection = await this.#backend.reserve();
    return {
      ...connection,
      execute: (statement, parameters) => this.#run(connection, statement, parameters),
    };
  }

  publish(tables?: readonly string[]): void {
    this.#channel?.publish(tables);
  }

  subscribe(listener: ChangeListener): () => void {
    return this.#channel?.subscribe(listener) ?? (() => undefined);
  }

  async tryLock(name: string): Promise<(() => Awaitable<void>) | undefined> {
    const unlock = await this.#backend.tryLock(name);
    if (!unlock || this.#closing) return void (await unlock?.());
    this.#locks.add(unlock);
    return () => (this.#locks.delete(unlock) ? unlock() : undefined);
  }

  close(): Promise<void> {
    return (this.#closing ??= this.#finish());
  }

  async #run(
    connection: TextConnection,
    statement: SqlStatement,
    parameters: readonly unknown[],
  ): Promise<SqlResult> {
    this.#running++;
    try {
      const text = await connection.query(statement, parameters.map(toText));
      const result = this.#reader.read(text, connection, statement.unparsed);
      return result instanceof Promise ? await result : result;
    } catch (error) {
      throw withAllCauses(error);
    } finally {
      if (--this.#running === 0) this.#onIdle?.();
    }
  }

  async #finish(): Promise<void> {
    if (this.#running > 0) {
      await new Promise<void>((idle) => (this.#onIdle = idle));
      // Wait a tick: the last write is published only after its caller has the result.
      await pause(0);
    }
    await this.#channel?.close();
    const locks = [...this.#locks];
    this.#locks.clear();
    await Promise.all(locks.map(async (unlock) => unlock()));
    if (this.#owned) await this.#backend.end();
  }
}

function closed(): DatabaseError {
  return new DatabaseError('closed', 'The database is closed.');
}

/** When a name has several addresses and none answers, Node's error has no message of its own. */
function withAllCauses(error: unknown): unknown {
  if (error instanceof AggregateError) error.message ||= error.errors.map(messageOf).join('; ');
  return error;
}
