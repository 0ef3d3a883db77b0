import type { Session } from '../../database/session.js';
import { storeBlocked } from '../cache/ingest.js';
import type { Store } from '../cache/store.js';
import { RepositoryError } from '../repository-error.js';
import { idOf } from '../rows/cells.js';
import type { Removed } from '../rows/remove-rows.js';
import { toStoredError } from '../writes/stored-error.js';
import { mention } from './mentions.js';
import type { OutboxParts } from './parts.js';
import { pendingIn, removedId, savePending } from './pending/pending-store.js';
import { releaseTwins } from './pending/twins.js';
import {
  deleteRecord,
  ownChange,
  recordsMentioning,
  saveRecord,
  temporariesOf,
  type OutboxRecord,
} from './records.js';
import { tellStep } from './tell-step.js';
import { candidatesIn } from './temporary-keys.js';

/** The writes that need a row which this one creates, at any distance, oldest first. */
export async function dependentsOf(tx: Session, record: OutboxRecord): Promise<OutboxRecord[]> {
  const found = new Map([[record.id, record]]);
  for (const known of found.values()) {
    for (const other of await recordsMentioning(tx, temporariesOf(known).map(mention.temporary)))
      if (!found.has(other.id)) found.set(other.id, other);
  }
  return [...found.values()].slice(1).sort((left, right) => left.seq - right.seq);
}

/**
 * Takes pending writes' changes off their rows. `keep` gets each with the rows that went with its
 * creates, and must save it as refused or delete it.
 */
export async function rollBack(
  { store, pending }: OutboxParts,
  tx: Session,
  records: readonly OutboxRecord[],
  keep: (record: OutboxRecord) => Promise<void>,
): Promise<void> {
  const creates = ({ changes }: OutboxRecord): boolean => changes.some((change) => change.creates);
  // Children go before their parents, so that each create keeps its own rows for a retry.
  for (const record of [
    ...records.filter((own) => !creates(own)),
    ...records.filter(creates).reverse(),
  ]) {
    if (record.isRefused) {
      await keep(record);
      continue;
    }
    const removed: Removed[] = [];
    for (const change of [...record.changes].reverse()) {
      const gone = await pending.end(tx, record, change, false);
      removed.unshift(...(await leaveToOwners(store, tx, gone)));
    }
    await keep({ ...record, removed: removed.length > 0 ? removed : undefined });
    await releaseTwins(tx, store, pending, record);
  }
  await pending.retryBlocked(tx);
  await storeBlocked(store, tx);
}

/** A child that another pending write has created belongs to that write. Gives the other rows. */
async function leaveToOwners(
  store: Store,
  tx: Session,
  [own, ...children]: readonly Removed[],
): Promise<Removed[]> {
  const rest = own ? [own] : [];
  for (const child of children) {
    const id = removedId(store.tables, child);
    const table = store.table(child.table);
    const row = id === undefined ? undefined : await pendingIn(table).get(tx, id);
    if (row?.base === null)
      await savePending(tx, store.tables, table, { ...row, removed: [child] });
    else rest.push(child);
  }
  return rest;
}

/** Rolls a write back and keeps it, or without `error` drops it. Those that need its row are refused. */
export async function withdraw(
  parts: OutboxParts,
  tx: Session,
  record: OutboxRecord,
  error?: Error,
): Promise<void> {
  const dependents = (await dependentsOf(tx, record)).filter(({ isRefused }) => !isRefused);
  await rollBack(parts, tx, [record, ...dependents], async (own) => {
    const cause = own.id === record.id ? error : new RepositoryError('unsendable');
    if (cause === undefined) await deleteRecord(tx, own.id);
    else
      await saveRecord(tx, {
        ...own,
        isRefused: true,
        streak: undefined,
        error: toStoredError(cause),
      });
    tellStep(parts.store, tx, own, cause ? 'refused' : 'discarded');
    tx.afterCommit(() => parts.waiters.end(own.id, cause ?? new RepositoryError('discarded')));
  });
}

/**
 * Drops a create that the server has not run, with all that followed it, if its row has been
 * deleted again and the server would end up as it is. Says whether it did.
 */
export async function cancelIfDeleted(
  parts: OutboxParts,
  tx: Session,
  create: OutboxRecord,
): Promise<boolean> {
  const { store, waiters } = parts;
  const own = ownChange(create);
  if (create.inDoubt || !create.temporary || !own) return false;
  const table = store.tables.get(own.table);
  const row = table && (await pendingIn(table).get(tx, idOf(own.key)));
  if (row?.changes.at(-1)?.values !== null) return false;
  const group = [create, ...(await dependentsOf(tx, create))];
  const temporaries = new Set(group.flatMap(temporariesOf));
  for (const { changes, inDoubt, isRefused } of group) {
    if (changes.length === 0 || inDoubt) return false;
    // A refused create's row is absent too, though nobody has deleted it.
    if (isRefused && changes.some(({ creates }) => creates)) return false;
    for (const { table: name, key } of changes) {
      const other = store.tables.get(name);
      if (!other || !candidatesIn(key).some((text) => temporaries.has(text))) return false;
      if ((await other.byKey(tx, [key])).size > 0) return false;
    }
  }
  const error = new RepositoryError(
    'discarded',
    'The row was deleted before its create was sent, so nothing was.',
  );
  await rollBack(parts, tx, group, async ({ id, name }) => {
    await deleteRecord(tx, id);
    tellStep(store, tx, { id, name }, 'discarded');
    tx.afterCommit(() => waiters.end(id, error));
  });
  return true;
}
