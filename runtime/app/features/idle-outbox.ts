import type { Session } from '../../database/session.js';
import type { Store } from '../cache/store.js';
import type { Outbox, OutboxEntry } from '../outbox/outbox.js';
import type { PendingRow } from '../outbox/pending/pending-store.js';
import type { OutboxRecord } from '../outbox/records.js';
import { RepositoryError } from '../repository-error.js';
import { removeRow, restoreRows, unlessRefused } from '../rows/remove-rows.js';
import { milestone, reachMilestone } from '../storage/milestones.js';
import { exclusively, OUTBOX, run } from '../storage/sql.js';
import { deserialize, serializeWithBlobs } from '../storage/tagged-json.js';
import { KeyValueScope } from '../storage/values.js';
import { watchValue } from '../storage/watch-value.js';
import { fromStoredError, toStoredError } from '../writes/stored-error.js';

/** How long to leave a newer release's writes to that release. */
const PATIENCE_MS = 864e5;

type Row = readonly [
  id: string,
  record: Omit<OutboxRecord, 'id' | 'seq' | 'isRefused'>,
  isRefused: boolean,
];

/**
 * The outbox of an app that has no offline write, and so carries none of the code that sends them.
 * An earlier release may have left some: those are rolled back, and kept as refused.
 */
export async function idleOutbox(store: Store): Promise<Outbox> {
  const { session } = store;
  const own = await reachMilestone(session, 'release without an outbox');
  const isDue = async (from: Session): Promise<boolean> => {
    const pending = (await load(from)).filter(([, , isRefused]) => !isRefused);
    for (const [, { origin, createdAt, triedAt = createdAt }] of pending) {
      const isNewer = (await milestone(from, `release ${origin?.release}`)) > own;
      if (isNewer && Date.now() - triedAt < PATIENCE_MS) return false;
    }
    return pending.length > 0;
  };
  if (await isDue(session))
    await exclusively(session, async (tx) => (await isDue(tx)) && refuseAll(store, tx));

  const toEntries = (rows: readonly Row[]): OutboxEntry[] =>
    rows.map(([id, { name, args, createdAt, attempts, error }, isRefused]) => ({
      id,
      name,
      arguments: args,
      status: isRefused ? 'refused' : 'pending',
      createdAt: new Date(createdAt),
      attempts,
      error: error && fromStoredError(error),
      rows: [],
    }));
  return {
    entries: async () => toEntries(await load(session)),
    watch: (listener, onError) =>
      watchValue(
        session,
        [OUTBOX],
        () => load(session),
        (rows) => listener(toEntries(rows)),
        onError,
      ),
    flush: async () => undefined,
    retry: () => Promise.reject(unsendable()),
    discard: (id) =>
      exclusively(session, async (tx) => {
        if ((await load(tx)).some(([other, , isRefused]) => other === id && !isRefused))
          throw unsendable();
        await run(tx, `DELETE FROM ${OUTBOX} WHERE id = ?`, [id], [OUTBOX]);
      }),
  };
}

function unsendable(): RepositoryError {
  return new RepositoryError('unsendable', 'This version of the app has no offline writes.');
}

async function load(session: Session): Promise<Row[]> {
  const rows = await run(session, `SELECT id, body, refused FROM ${OUTBOX} ORDER BY seq`);
  return rows.map(([id, body, refused]) => [
    id as string,
    deserialize(body as string),
    Number(refused) === 1,
  ]);
}

async function refuseAll({ order, tables }: Store, tx: Session): Promise<void> {
  for (const table of order) {
    const pending = new KeyValueScope<PendingRow>(`pending:${table.name}`);
    for (const { key, base, removed = [] } of (await pending.all(tx)).values()) {
      await restoreRows(tx, tables, removed);
      if (base === null) await removeRow(tx, table, key);
      else {
        const cells = table
          .toCells(base)
          .map((cell, at) => (table.local.includes(at) ? undefined : cell));
        await unlessRefused(tx, (attempt) => table.update(attempt, cells));
      }
    }
    await pending.clear(tx);
  }
  for (const [id, record, isRefused] of await load(tx)) {
    if (isRefused) continue;
    const body = await serializeWithBlobs({ ...record, error: toStoredError(unsendable()) });
    await run(tx, `UPDATE ${OUTBOX} SET refused = 1, body = ? WHERE id = ?`, [body, id], [OUTBOX]);
  }
}
