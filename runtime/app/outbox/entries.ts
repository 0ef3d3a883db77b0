import { runIsolated } from '../../database/sessions/run-isolated.js';
import { sameValue } from '../../values/same-value.js';
import { idOf } from '../rows/cells.js';
import { coalesced, reportWatchError } from '../storage/watch-value.js';
import { fromStoredError } from '../writes/stored-error.js';
import type { OutboxEntry } from './outbox.js';
import type { OutboxParts } from './parts.js';
import { keyValues } from './pending/late-rows.js';
import { pendingIn } from './pending/pending-store.js';
import {
  loadRecords,
  onOutboxChange,
  recordsById,
  type OutboxRecord,
  type RowChange,
} from './records.js';

type DeletedRows = ReadonlyMap<RowChange, Record<string, unknown>>;

/** Every entry, oldest first. */
export async function loadEntries(parts: OutboxParts): Promise<OutboxEntry[]> {
  const records = await loadRecords(parts.store.session);
  const deleted = await deletedRows(parts, records);
  return records.map((record) => toEntry(parts, record, deleted));
}

/** The rows that pending deletions have taken, from what is kept for their rollback. */
async function deletedRows(
  { store }: OutboxParts,
  records: readonly OutboxRecord[],
): Promise<DeletedRows> {
  const deletions = records
    .flatMap(({ isRefused, changes }) => (isRefused ? [] : changes))
    .filter(({ key, values }) => key !== undefined && values === null);
  const rows = new Map<RowChange, Record<string, unknown>>();
  for (const table of store.tables.values()) {
    const own = deletions.filter((change) => change.table === table.name);
    const pending = await pendingIn(table).getMany(
      store.session,
      own.map(({ key }) => idOf(key)),
    );
    for (const change of own) {
      const taken = pending.get(idOf(change.key))?.removed?.find((row) => row.table === table.name);
      if (taken) rows.set(change, table.decodeSome(table.toCells(taken.values)));
    }
  }
  return rows;
}

/** A record as users see it. */
function toEntry(
  { store, release }: OutboxParts,
  record: OutboxRecord,
  deleted: DeletedRows,
): OutboxEntry {
  const { id, isRefused, createdAt, attempts, account, error, changes } = record;
  const rows = changes.flatMap((change) => {
    const { model, table: name, key, address = {} } = change;
    const row = deleted.get(change);
    const table = store.tables.get(name);
    if (table === undefined) return [];
    return {
      model,
      key: table.decodeSome(table.toCells(key === undefined ? address : keyValues(table, key))),
      ...(row && { deleted: row }),
    };
  });
  let args = record.args;
  try {
    args = release.argumentsOf(record);
  } catch {
    // A later adapter cannot read them. They are shown as stored, and the entry's error says why.
  }
  return {
    id,
    name: release.specOf(record)?.name ?? record.name,
    arguments: args,
    status: isRefused ? 'refused' : 'pending',
    createdAt: new Date(createdAt),
    ...(account !== undefined && { account }),
    attempts,
    error: error && fromStoredError(error),
    rows,
  };
}

/** Tells the entries now and after each change. It reads again only those that changed. */
export function watchEntries(
  parts: OutboxParts,
  listener: (entries: OutboxEntry[]) => void,
  onError?: (error: Error) => void,
): () => void {
  const { session } = parts.store;
  const list = new EntryList(parts);
  let changed: Set<string> | undefined;
  let isFirst = true;
  let isStopped = false;
  const update = coalesced(session, async () => {
    const ids = changed && [...changed];
    changed = new Set();
    try {
      const records = await (ids ? recordsById(session, ids) : loadRecords(session));
      const deleted = await deletedRows(parts, records);
      if (isStopped || !(list.update(records, deleted, ids) || isFirst)) return;
      isFirst = false;
      runIsolated(() => listener([...list.entries]));
    } catch (error) {
      changed = undefined;
      if (!isStopped) reportWatchError(error, onError);
    }
  });
  const stopListening = onOutboxChange(session, (ids) => {
    if (ids === undefined) changed = undefined;
    for (const id of ids ?? []) changed?.add(id);
    update();
  });
  update();
  return () => {
    isStopped = true;
    stopListening();
  };
}

/** The entries in the order of the queue. One that has not changed stays the same object. */
class EntryList {
  readonly entries: OutboxEntry[] = [];
  readonly #parts: OutboxParts;
  readonly #places: number[] = [];
  readonly #records = new Map<string, OutboxRecord>();

  constructor(parts: OutboxParts) {
    this.#parts = parts;
  }

  /** `records` are what is left of the entries with these ids, or of all. Says if any changed. */
  update(
    records: readonly OutboxRecord[],
    deleted: DeletedRows,
    ids: readonly string[] = [...this.#records.keys()],
  ): boolean {
    const visible = (record: OutboxRecord | undefined): unknown =>
      record && [
        record.seq,
        record.isRefused,
        record.attempts,
        record.account,
        record.error,
        record.args,
        record.changes,
      ];
    const current = new Map(records.map((record) => [record.id, record]));
    const changed = [...new Set([...ids, ...current.keys()])].filter(
      (id) => !sameValue(visible(this.#records.get(id)), visible(current.get(id))),
    );
    for (const id of changed) {
      const old = this.#records.get(id);
      if (old === undefined) continue;
      const index = this.entries.findIndex((entry) => entry.id === id);
      this.#records.delete(id);
      this.#places.splice(index, 1);
      this.entries.splice(index, 1);
    }
    for (const record of changed.flatMap((id) => current.get(id) ?? [])) {
      const index = this.#indexFor(record.seq);
      this.#records.set(record.id, record);
      this.#places.splice(index, 0, record.seq);
      this.entries.splice(index, 0, toEntry(this.#parts, record, deleted));
    }
    return changed.length > 0;
  }

  #indexFor(seq: number): number {
    let [low, high] = [0, this.#places.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((this.#places[middle] ?? 0) < seq) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
