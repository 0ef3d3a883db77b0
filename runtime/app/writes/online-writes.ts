import type { CallOptions } from '../../transport/options.js';
import { copyArguments } from '../../values/copy-arguments.js';
import { newerThan, stampRequest } from '../cache/journal.js';
import { parentValues, type Store } from '../cache/store.js';
import { unpack } from '../cache/unpack.js';
import { RepositoryError } from '../repository-error.js';
import { listRows } from '../rows/load-rows.js';
import { exclusively } from '../storage/sql.js';
import { deletedKeys } from './deletions.js';
import { saysNo, strayAnswer } from './refusal.js';
import { storeWrite } from './store-write.js';
import type { WriteSpec } from './write-spec.js';

/** Writes that go straight to the server. */
export class OnlineWrites {
  readonly #store: Store;
  readonly #underWay = new Set<Promise<unknown>>();

  constructor(store: Store) {
    this.#store = store;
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
    const { epoch } = await stampRequest(session);
    const call = { args: written, headers: options.headers };
    const { args, headers } =
      (await store.overlay?.beforeWrite(spec, call, options.signal)) ?? call;
    // Stamped after the queued writes that went first, so that its answer wins over theirs.
    const stamp = await stampRequest(session);
    if (stamp.epoch !== epoch) throw new RepositoryError('signed-out');
    const given = parentValues(spec, args);
    const { data, head } = await store.call(spec, args, {
      ...options,
      ...(headers && { headers }),
    });
    if (head.isStrayPage() || head.detour === 'dropped') throw strayAnswer(spec, head);
    const packed = store.pack(spec.result, data, given);
    const answer = await exclusively(session, async (tx) =>
      storeWrite(store, tx, {
        spec,
        packed,
        deleted: saysNo(spec, data) || head.detour ? [] : await deletedKeys(store, tx, spec, args),
        stamp,
        newer: await newerThan(tx, stamp, true),
      }),
    );
    if (answer.error) throw answer.error;
    const rows = listRows(packed.skeleton, answer.rows);
    return unpack(spec.result, packed.skeleton, { tables, rows, given, isAnswer: true });
  }
}
