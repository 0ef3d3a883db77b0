import type { Session } from '../../database/session.js';
import { ingest } from '../cache/ingest.js';
import { joinAccepted } from '../cache/joins.js';
import { appendToJournal, type Newer, type RequestStamp, type Touched } from '../cache/journal.js';
import type { Packed } from '../cache/pack.js';
import { invalidate } from '../cache/results.js';
import type { Store } from '../cache/store.js';
import { describeAnswer } from '../reads/describe-answer.js';
import { idOf, merged, type Key } from '../rows/cells.js';
import { loadRows } from '../rows/load-rows.js';
import { rowsOf, type RowSets } from '../rows/orphans.js';
import type { WriteSpec } from './write-spec.js';

export interface AcceptedWrite {
  readonly spec: WriteSpec;
  readonly packed: Packed;
  readonly deleted: readonly Key[];
  readonly stamp: RequestStamp;
  readonly newer: Newer;
  readonly touched?: Touched;
  /** For a queued write: its id in the outbox, and the key of the row that joins lists. */
  readonly queued?: { readonly id: string; readonly key: Key };
}

/**
 * Stores what a write did. Gives its answer's rows as the server sent them, with local columns, and
 * the reason if one of them could not be stored.
 */
export async function storeWrite(
  store: Store,
  tx: Session,
  write: AcceptedWrite,
): Promise<{ rows: RowSets; error: Error | undefined }> {
  const { spec, packed, stamp, newer, touched = {} } = write;
  const { seen, error } = await ingest(store, tx, packed, { newer, touched, isLocal: true });
  const loaded = await loadRows(tx, store.tables, packed.skeleton, seen);
  const rows: RowSets = new Map();
  for (const [table, given] of packed.rows) {
    packed.skeleton.keys[table.name]?.map(idOf).forEach((id, position) => {
      const whole = merged(loaded.get(table.name)?.[position], given.get(id) ?? []);
      rowsOf(rows, table).set(id, whole);
    });
  }
  for (const key of write.deleted) {
    const table = store.table(spec.deletes?.table ?? '');
    await store.remove(tx, table, key, touched);
  }
  const operations = [...(spec.invalidates ?? [])];
  const seq = await appendToJournal(tx, stamp, true, { ...touched, operation: operations });
  for (const operation of operations) await invalidate(tx, operation, seq);
  if (spec.joins) {
    const key = packed.subjects.get(store.table(spec.joins.table)) ?? write.queued?.key;
    if (key !== undefined)
      await joinAccepted(tx, spec.joins, { key, seq, write: write.queued?.id });
  }
  // The end of a queued write changes more rows than its answer names.
  if (!write.queued) await describeAnswer(store, tx, packed.rows, touched);
  store.writeCount++;
  return { rows, error };
}
