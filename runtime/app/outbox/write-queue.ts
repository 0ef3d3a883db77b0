import type { Session } from '../../database/session.js';
import { copyArguments } from '../../values/copy-arguments.js';
import { currentEpoch } from '../cache/journal.js';
import { parentValues, type Store } from '../cache/store.js';
import { unpack } from '../cache/unpack.js';
import { RepositoryError } from '../repository-error.js';
import type { NamedCells } from '../rows/cells.js';
import { listRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import { restoreRows } from '../rows/remove-rows.js';
import { exclusively } from '../storage/sql.js';
import { deserialize, serializeWithBlobs } from '../storage/tagged-json.js';
import { watchValue } from '../storage/watch-value.js';
import { deletedKeys } from '../writes/store-write.js';
import type { WriteSpec } from '../writes/write-spec.js';
import { Drainer } from './drainer.js';
import type { Outbox, OutboxEntry, Queued } from './outbox.js';
import { PendingRows } from './pending-rows.js';
import {
  deleteRecord,
  fromStoredError,
  loadRecord,
  loadRecords,
  nextSeq,
  OUTBOX,
  saveRecord,
  type OutboxRecord,
  type RowChange,
} from './records.js';
import { argumentsOf, rollBack, type OutboxParts } from './sender.js';
import { newTemporaryKey, randomUuid, resolveKeys } from './temporary-keys.js';
import { Waiters, type Answer } from './waiters.js';

/** Takes writes into the outbox and out of it again. */
export class WriteQueue {
  readonly drainer: Drainer;
  readonly #parts: OutboxParts;

  constructor(store: Store, specs: readonly WriteSpec[]) {
    const pending = new PendingRows(store);
    this.#parts = {
      store,
      pending,
      waiters: new Waiters(),
      specs: new Map(specs.map((spec) => [spec.name, spec])),
    };
    this.drainer = new Drainer(this.#parts);
    store.overlay = pending;
    if (specs.length > 0) {
      store.session.database.onChange((changed) => {
        if (changed?.includes(OUTBOX) ?? true) this.drainer.wake();
      });
    }
    // An earlier version of the app may have left writes that this one no longer has.
    this.drainer.wake();
  }

  /** What users see of it. */
  get outbox(): Outbox {
    const { session } = this.#parts.store;
    const toEntries = (records: readonly OutboxRecord[]): OutboxEntry[] =>
      records.map((record) => this.#toEntry(record));
    return {
      entries: async () => toEntries(await loadRecords(session)),
      watch: (listener, onError) =>
        watchValue(
          session,
          [OUTBOX],
          () => loadRecords(session),
          (records) => listener(toEntries(records)),
          onError,
        ),
      flush: () => this.drainer.flush(),
      retry: (id) => this.#retry(id),
      discard: (id) => this.#discard(id),
    };
  }

  /** Commits the write together with its optimistic change. */
  async enqueue(
    spec: WriteSpec,
    written: unknown,
    given?: NamedCells,
  ): Promise<Queued<unknown, unknown>> {
    const { store } = this.#parts;
    if (store.isClosed) throw new RepositoryError('closed');
    // The copy is made now, and the place in the queue taken now, whatever the caller does next.
    const own = copyArguments(given) as NamedCells | undefined;
    const copy = serializeWithBlobs(
      store.pack(spec.arguments, copyArguments(written)).skeleton.value ?? {},
    );
    copy.catch(() => undefined);
    return exclusively(store.session, async (tx) => {
      const { value } = await resolveKeys(tx, { args: deserialize(await copy), given: own });
      const id = randomUuid();
      const record = {
        id,
        seq: 0,
        isRefused: false,
        name: spec.name,
        args: value.args,
        idempotencyKey: id,
        createdAt: Date.now(),
        attempts: 0,
        changes: [],
      };
      return this.#queue(tx, {
        ...record,
        ...(await this.#changesOf(tx, spec, argumentsOf(this.#parts, record), value.given)),
      });
    });
  }

  end(kind: 'signed-out' | 'closed'): void {
    const message =
      kind === 'closed' ? 'The app was closed. The write is still queued.' : undefined;
    this.#parts.waiters.endAll(new RepositoryError(kind, message));
  }

  async #changesOf(
    tx: Session,
    spec: WriteSpec,
    args: unknown,
    given: NamedCells | undefined,
  ): Promise<Pick<OutboxRecord, 'changes' | 'temporary'>> {
    const { store } = this.#parts;
    const { deletes, optimistic } = spec;
    const changes = deletedKeys(store, spec, args).map((key): RowChange => ({
      model: deletes?.model ?? '',
      table: deletes?.table ?? '',
      key,
      values: null,
    }));
    if (optimistic === undefined) return { changes };
    const table = store.table(optimistic.table);
    const cells = [
      ...table.encode({ ...optimistic.values(args as never, undefined as never), ...given }),
    ];
    const open = table.key.find((position) => cells[position] == null) ?? -1;
    const key =
      optimistic.temporaryKey && open >= 0
        ? (cells[open] = await newTemporaryKey(tx, optimistic.temporaryKey))
        : undefined;
    return {
      changes: [
        ...changes,
        {
          model: optimistic.model,
          table: table.name,
          key: table.keyOf(cells),
          values: table.toNamed(cells),
          ...(optimistic.creates && { creates: true }),
        },
      ],
      temporary:
        key === undefined
          ? undefined
          : { table: table.name, column: table.columns[open]?.name ?? '', key },
    };
  }

  /** Puts a record at the end of the queue, and shows its changes. */
  async #queue(tx: Session, record: OutboxRecord): Promise<Queued<unknown, unknown>> {
    const { store, pending, waiters } = this.#parts;
    const { id, changes, removed = [] } = record;
    const [seq, epoch] = [await nextSeq(tx), await currentEpoch(tx)];
    for (const change of changes)
      if (store.tables.has(change.table)) await pending.add(tx, id, change);
    await restoreRows(tx, store.tables, removed);
    await saveRecord(tx, {
      ...record,
      seq,
      isRefused: false,
      error: undefined,
      removed: undefined,
    });
    // Inside the user's own transaction this comes later, or never.
    const settled = new Promise((resolve) =>
      tx.afterCommit(() =>
        resolve(waiters.add(id, seq, epoch, (answer) => this.#present(record, answer))),
      ),
    );
    settled.catch(() => undefined);
    return { id, key: this.#newKey(record), settled };
  }

  /** The key of a create's row: the temporary one, unless the caller chose one. */
  #newKey({ name, temporary, changes }: OutboxRecord): unknown {
    const isCreate = this.#parts.specs.get(name)?.optimistic?.temporaryKey !== undefined;
    return temporary?.key ?? (isCreate ? [changes.at(-1)?.key].flat()[0] : undefined);
  }

  #present(
    record: OutboxRecord,
    { skeleton = { value: undefined, keys: {} }, rows = [] }: Answer,
  ): unknown {
    const { store, specs } = this.#parts;
    const spec = specs.get(record.name);
    const sets: RowSets = new Map();
    for (const [name, id, values] of rows)
      rowsOf(sets, store.table(name)).set(id, store.table(name).toCells(values));
    const given = spec && parentValues(spec, argumentsOf(this.#parts, record));
    return unpack(spec?.result, skeleton, {
      tables: store.tables,
      rows: listRows(skeleton, sets),
      given,
      isAnswer: true,
    });
  }

  async #retry(id: string): Promise<Queued<unknown, unknown>> {
    const { store, waiters } = this.#parts;
    const queued = await exclusively(store.session, async (tx) => {
      const record = await loadRecord(tx, id);
      if (record === undefined)
        throw new RepositoryError('discarded', 'The outbox has no such entry.');
      if (record.isRefused) return this.#queueAgain(tx, record);
      const settled = waiters.add(id, record.seq, await currentEpoch(tx), (answer) =>
        this.#present(record, answer),
      );
      return { id, key: this.#newKey(record), settled };
    });
    this.drainer.wake(true);
    return queued;
  }

  /** A server would answer the old idempotency key with the old refusal, so there is a new one. */
  async #queueAgain(tx: Session, record: OutboxRecord): Promise<Queued<unknown, unknown>> {
    const queued = await this.#queue(tx, { ...record, idempotencyKey: randomUuid(), attempts: 0 });
    if (record.temporary === undefined) return queued;
    const pattern = `%${String(record.temporary.key)}%`;
    for (const { id } of await loadRecords(
      tx,
      'WHERE body LIKE ? AND id <> ? ORDER BY seq',
      pattern,
      record.id,
    )) {
      // Those that need its row follow it, whether or not their turn had come.
      const dependent = await loadRecord(tx, id);
      if (dependent === undefined) continue;
      if (!dependent.isRefused) await rollBack(this.#parts, tx, dependent);
      await this.#queueAgain(tx, dependent);
    }
    return queued;
  }

  async #discard(id: string): Promise<void> {
    const { store, waiters } = this.#parts;
    const wasPending = await exclusively(store.session, async (tx) => {
      const record = await loadRecord(tx, id);
      if (record?.isRefused === false) await rollBack(this.#parts, tx, record);
      await deleteRecord(tx, id);
      tx.afterCommit(() => waiters.end(id, new RepositoryError('discarded')));
      return record?.isRefused === false;
    });
    this.drainer.wake(wasPending);
  }

  #toEntry(record: OutboxRecord): OutboxEntry {
    const { id, name, isRefused, createdAt, attempts, error, changes } = record;
    const rows = changes.flatMap(({ model, table: tableName, key }) => {
      const table = this.#parts.store.tables.get(tableName);
      const values = table?.key.length === 1 ? [key] : (key as unknown[]);
      return table
        ? {
            model,
            key: table.decodeSome(table.columns.map((_, at) => values[table.key.indexOf(at)])),
          }
        : [];
    });
    const status = isRefused ? 'refused' : 'pending';
    return {
      id,
      name,
      arguments: argumentsOf(this.#parts, record),
      status,
      createdAt: new Date(createdAt),
      attempts,
      error: error && fromStoredError(error),
      rows,
    };
  }
}
