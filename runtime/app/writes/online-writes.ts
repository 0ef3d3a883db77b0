import type { CallOptions } from '../../transport/options.js';
import { copyArguments } from '../../values/copy-arguments.js';
import { newerThan, stampRequest } from '../cache/journal.js';
import { parentValues, type Store } from '../cache/store.js';
import { unpack } from '../cache/unpack.js';
import { RepositoryError } from '../repository-error.js';
import { listRows } from '../rows/load-rows.js';
import { exclusively } from '../storage/sql.js';
import { deletedKeys, storeWrite } from './store-write.js';
import type { WriteSpec } from './write-spec.js';

/** Writes that go straight to the server. */
export class OnlineWrites {
  readonly #store: Store;
  readonly #flush: () => Promise<void>;
  readonly #underWay = new Set<Promise<unknown>>();

  /** `flush` sends what is queued, which a write with a temporary key has to wait for. */
  constructor(store: Store, flush: () => Promise<void>) {
    this.#store = store;
    this.#flush = flush;
  }

  send(spec: WriteSpec, args: unknown, options: CallOptions = {}): Promise<unknown> {
    if (this.#store.isClosed) return Promise.reject(new RepositoryError('closed'));
    const sending = this.#send(spec, copyArguments(args), options).finally(() =>
      this.#underWay.delete(sending),
    );
    this.#underWay.add(sending);
    return sending;
  }

  /** The server may accept a write that is cut short, so closing waits for them. */
  async finish(): Promise<void> {
    await Promise.allSettled(this.#underWay);
  }

  async #send(spec: WriteSpec, written: unknown, options: CallOptions): Promise<unknown> {
    const store = this.#store;
    const { session, tables } = store;
    const stamp = await stampRequest(session);
    const args = await this.#withServerKeys(written);
    const deleted = deletedKeys(store, spec, args);
    const given = parentValues(spec, args);
    const packed = store.pack(spec.result, (await store.call(spec, args, options)).data, given);
    const answer = await exclusively(session, async (tx) =>
      storeWrite(store, tx, {
        spec,
        packed,
        deleted,
        stamp,
        newer: await newerThan(tx, stamp, true),
      }),
    );
    const rows = listRows(packed.skeleton, answer);
    return unpack(spec.result, packed.skeleton, { tables, rows, given, isAnswer: true });
  }

  async #withServerKeys(args: unknown): Promise<unknown> {
    const { overlay, session } = this.#store;
    if (overlay === undefined) return args;
    let resolved = await overlay.resolve(session, args);
    if (resolved.isWaiting) {
      await this.#flush();
      resolved = await overlay.resolve(session, args);
    }
    if (resolved.isWaiting) throw new RepositoryError('unsendable');
    return resolved.args;
  }
}
