import type { SqlStatement } from '../../database/driver.js';
import type {
  Backend,
  ChannelListener,
  ReservedTextConnection,
  TextResult,
  TextValue,
} from './backend.js';

interface Queryable {
  query(sql: string, values?: TextValue[], options?: object): Promise<TextResult>;
}

/**
 * What Tenon uses of a `PGlite`. It is spelled out here so that an app on `pg` alone compiles
 * without that package.
 */
export interface PGlite extends Queryable {
  transaction(work: (transaction: Queryable) => Promise<void>): Promise<unknown>;
  listen(channel: string, callback: (payload: string) => void): Promise<() => Promise<void>>;
  close(): Promise<void>;
}

/** Stands for a table of PGlite's converters in which every type is left as text. */
const KEEP_TEXT = /* @__PURE__ */ new Proxy({}, { get: () => (text: string) => text });
const AS_TEXT = { rowMode: 'array', parsers: KEEP_TEXT, serializers: KEEP_TEXT };
const ROLL_BACK = /* @__PURE__ */ new Error('Rolled back.');

/** Locks are kept here because a PGlite has one session, which is granted every advisory lock. */
const locksByInstance = /* @__PURE__ */ new WeakMap<PGlite, Set<string>>();

export class PGliteBackend implements Backend {
  readonly concurrent = false;
  readonly #pglite: PGlite;

  constructor(pglite: PGlite) {
    this.#pglite = pglite;
  }

  query({ sql }: SqlStatement, values: TextValue[]): Promise<TextResult> {
    return this.#pglite.query(sql, values, AS_TEXT);
  }

  /** Uses PGlite's own transaction, which keeps out other users of the same instance. */
  reserve(): ReservedTextConnection {
    let target: Queryable = this.#pglite;
    let end: ((commit: boolean) => Promise<unknown>) | undefined;

    const begin = (begun: () => void, failed: (error: unknown) => void): void => {
      const running = this.#pglite.transaction(
        (transaction) =>
          new Promise((commit, rollBack) => {
            target = transaction;
            end = (commits) => {
              [target, end] = [this.#pglite, undefined];
              if (commits) commit();
              else rollBack(ROLL_BACK);
              return running.catch(
                (error: unknown) => error === ROLL_BACK || Promise.reject(error),
              );
            };
            begun();
          }),
      );
      running.catch(failed);
    };

    return {
      query: ({ sql }, values) => target.query(sql, values, AS_TEXT),
      control: (step) => (step === 'begin' ? new Promise<void>(begin) : end?.(step === 'commit')),
      release: async () => void (await end?.(false)),
    };
  }

  listen(channel: string, listener: ChannelListener): () => Promise<void> {
    let isListening = true;
    const started = this.#pglite.listen(channel, (payload) => {
      if (isListening) listener.message(payload);
    });
    // It fails only once the PGlite is closed, when there is nothing more to hear.
    const ignore = (): void => undefined;
    started.then(() => isListening && listener.ready(), ignore);
    return () => {
      isListening = false;
      return started.then((stop) => stop()).catch(ignore);
    };
  }

  tryLock(name: string): (() => void) | undefined {
    const held = locksByInstance.get(this.#pglite) ?? new Set();
    if (held.has(name)) return undefined;
    locksByInstance.set(this.#pglite, held.add(name));
    return () => void held.delete(name);
  }

  end(): Promise<void> {
    return this.#pglite.close();
  }
}
