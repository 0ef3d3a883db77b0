import type { Session } from '../../database/session.js';
import { copyArguments } from '../../values/copy-arguments.js';
import { joinQueued } from '../cache/joins.js';
import { currentEpoch } from '../cache/journal.js';
import { parentValues } from '../cache/store.js';
import { unpack } from '../cache/unpack.js';
import { RepositoryError } from '../repository-error.js';
import { idOf, type NamedCells } from '../rows/cells.js';
import { listRows, loadRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import { restoreRows, type Removed } from '../rows/remove-rows.js';
import { exclusively } from '../storage/sql.js';
import { deserialize, serializeWithBlobs } from '../storage/tagged-json.js';
import { optimisticOf, type WriteSpec } from '../writes/write-spec.js';
import { changesOf } from './changes.js';
import { mention } from './mentions.js';
import type { Queued } from './outbox.js';
import type { OutboxParts } from './parts.js';
import { removedId, withoutLocal } from './pending/pending-store.js';
import {
  loadRecord,
  nextSeq,
  ownChange,
  recordsById,
  recordsMentioning,
  saveRecord,
  temporariesOf,
  type OutboxRecord,
  type RowChange,
} from './records.js';
import { cancelIfDeleted, dependentsOf, rollBack, withdraw } from './roll-back.js';
import { candidatesIn, randomUuid, resolveKeys } from './temporary-keys.js';
import type { Answer } from './waiters.js';
import { tellStep } from './tell-step.js';

type AnyQueued = Queued<unknown, unknown>;

/** Takes writes into the outbox and out of it again. */
export class WriteQueue {
  readonly #parts: OutboxParts;

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** Commits the write together with its optimistic change. */
  async enqueue(spec: WriteSpec, written: unknown, given?: NamedCells): Promise<AnyQueued> {
    const { store, release, owners } = this.#parts;
    if (store.isClosed) throw new RepositoryError('closed');
    // The copy is made now, and the place in the queue taken now, whatever the caller does next.
    const own = copyArguments(given) as NamedCells | undefined;
    const copy = this.#copy(spec, written);
    const ownerOf = owners.ask(spec.api);
    return exclusively(store.session, async (tx) => {
      const { value } = await resolveKeys(tx, { args: await copy, given: own });
      const id = randomUuid();
      const args = release.argumentsOf({ name: spec.name, args: value.args });
      const record: OutboxRecord = {
        id,
        seq: 0,
        isRefused: false,
        name: spec.name,
        origin: release.originOf(spec, args),
        account: await ownerOf(tx, [id]),
        args: value.args,
        idempotencyKey: id,
        createdAt: Date.now(),
        attempts: 0,
        ...(await changesOf(store, tx, spec, args, value.given)),
      };
      const queued = await this.#append(tx, record);
      const deleted = candidatesIn(
        record.changes.flatMap(({ key, values }) => (values ? [] : [key])),
      );
      for (const other of await recordsMentioning(tx, deleted.map(mention.temporary))) {
        const isItsCreate = temporariesOf(other).some((text) => deleted.includes(text));
        if (isItsCreate && (await cancelIfDeleted(this.#parts, tx, other))) break;
      }
      return queued;
    });
  }

  /** Queues a refused write again, with the writes that need its row behind it. */
  async retry(id: string, corrected: unknown): Promise<AnyQueued> {
    const { store, waiters } = this.#parts;
    const written = copyArguments(corrected);
    return exclusively(store.session, async (tx) => {
      const stored = await loadRecord(tx, id);
      if (stored === undefined)
        throw new RepositoryError('discarded', 'The outbox has no such entry.');
      if (!stored.isRefused) {
        if (written !== undefined)
          throw new TypeError('Only a refused write can be corrected, and this one is pending.');
        const settled = waiters.add(id, await currentEpoch(tx), (answer) =>
          this.#present(stored, answer),
        );
        return { id, key: this.#newKey(stored), settled };
      }
      const dependents = await dependentsOf(tx, stored);
      await rollBack(this.#parts, tx, dependents, (record) =>
        saveRecord(tx, { ...record, isRefused: true }),
      );
      const queued = await this.#appendAgain(
        tx,
        written === undefined ? stored : await this.#corrected(tx, stored, written),
      );
      for (const record of await recordsById(
        tx,
        dependents.map((other) => other.id),
      ))
        await this.#appendAgain(tx, record);
      return queued;
    });
  }

  discard(id: string): Promise<void> {
    return exclusively(this.#parts.store.session, async (tx) => {
      const record = await loadRecord(tx, id);
      if (record) await withdraw(this.#parts, tx, record);
    });
  }

  /** The arguments as they will be when they are read back, which is how every attempt has them. */
  #copy(spec: WriteSpec, written: unknown): Promise<unknown> {
    const packed = this.#parts.store.pack(spec.arguments, copyArguments(written)).skeleton.value;
    const copy = serializeWithBlobs(packed ?? {}).then((text) => deserialize(text));
    copy.catch(() => undefined);
    return copy;
  }

  async #corrected(tx: Session, record: OutboxRecord, written: unknown): Promise<OutboxRecord> {
    const { store, release } = this.#parts;
    const spec = release.specOf(record) ?? release.specOf({ name: record.name });
    if (spec === undefined) throw release.objection(record);
    const { value } = await resolveKeys(tx, await this.#copy(spec, written));
    const args = release.argumentsOf({ name: spec.name, args: value });
    const { changes, temporary } = await changesOf(store, tx, spec, args, {}, record.changes);
    // Rows that the old arguments gave, and the new ones do not, stay gone.
    const isOf = (all: readonly RowChange[], row: Removed): boolean =>
      all.some(
        ({ table, key }) => table === row.table && idOf(key) === removedId(store.tables, row),
      );
    const removed = record.removed?.filter(
      (row) => isOf(changes, row) || !isOf(record.changes, row),
    );
    return {
      ...record,
      name: spec.name,
      origin: release.originOf(spec, args),
      args: value,
      inDoubt: false,
      changes,
      temporary,
      removed,
    };
  }

  /** A server would answer the old key with the old refusal. If it may have run the write, the key stays. */
  #appendAgain(tx: Session, record: OutboxRecord): Promise<AnyQueued> {
    const { tables } = this.#parts.store;
    const changes = record.changes.map((change) => {
      const table = tables.get(change.table);
      // An edit's local columns were never rolled back, and the user may have changed them since.
      return table && change.values && !change.creates
        ? { ...change, values: withoutLocal(table, change.values) }
        : change;
    });
    const idempotencyKey = record.inDoubt ? record.idempotencyKey : randomUuid();
    return this.#append(tx, { ...record, changes, idempotencyKey, attempts: 0 });
  }

  /** Puts a record at the end of the queue, and shows its changes. */
  async #append(tx: Session, record: OutboxRecord): Promise<AnyQueued> {
    const { store, pending, waiters } = this.#parts;
    const { id, changes, removed = [] } = record;
    const [seq, epoch] = [await nextSeq(tx), await currentEpoch(tx)];
    for (const change of changes) await pending.add(tx, id, change);
    await restoreRows(tx, store.tables, removed);
    await joinQueued(tx, this.#parts.release.specOf(record)?.joins, record);
    await saveRecord(tx, {
      ...record,
      seq,
      isRefused: false,
      error: undefined,
      removed: undefined,
    });
    tellStep(store, tx, record, 'queued');
    // Inside the user's own transaction this comes later, or never.
    const settled = new Promise((resolve) =>
      tx.afterCommit(() =>
        resolve(waiters.add(id, epoch, (answer) => this.#present(record, answer))),
      ),
    );
    settled.catch(() => undefined);
    const row = await this.#newRow(tx, record);
    return { id, key: this.#newKey(record), settled, ...(row && { row }) };
  }

  /** The key of a create's row: the temporary one, unless the caller chose one. */
  #newKey(record: OutboxRecord): unknown {
    const spec = this.#parts.release.specOf(record);
    const isCreate = spec && optimisticOf(spec)[0]?.temporaryKey !== undefined;
    return record.temporary?.key ?? (isCreate ? [ownChange(record)?.key].flat()[0] : undefined);
  }

  async #newRow(tx: Session, record: OutboxRecord): Promise<object | undefined> {
    const { tables } = this.#parts.store;
    const change = ownChange(record);
    const table = change?.creates && tables.get(change.table);
    if (!table) return undefined;
    const rows = await loadRows(tx, tables, {
      value: undefined,
      keys: { [table.name]: [change.key] },
    });
    return table.decodeSome(rows.get(table.name)?.[0] ?? table.toCells(change.values ?? {}));
  }

  #present(
    record: OutboxRecord,
    { skeleton = { value: undefined, keys: {} }, rows = [] }: Answer,
  ): unknown {
    const { store, release } = this.#parts;
    const spec = release.specOf(record);
    const sets: RowSets = new Map();
    for (const [name, id, values] of rows)
      rowsOf(sets, store.table(name)).set(id, store.table(name).toCells(values));
    const given = spec && parentValues(spec, release.argumentsOf(record));
    return unpack(spec?.result, skeleton, {
      tables: store.tables,
      rows: listRows(skeleton, sets),
      given,
      isAnswer: true,
    });
  }
}
