import { DatabaseError } from '../../../database/database-error.js';
import type { Session } from '../../../database/session.js';
import { sameValue } from '../../../values/same-value.js';
import { toError } from '../../../values/thrown.js';
import { joiningKey } from '../../cache/joins.js';
import { newerThan, type Touched } from '../../cache/journal.js';
import type { Packed } from '../../cache/pack.js';
import type { Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import { idOf, type Cells, type Key, type NamedCells } from '../../rows/cells.js';
import { restoreRows, type Removed } from '../../rows/remove-rows.js';
import type { TableAccess } from '../../rows/table.js';
import { exclusively } from '../../storage/sql.js';
import { storeWrite } from '../../writes/store-write.js';
import { toStoredError } from '../../writes/stored-error.js';
import type { OutboxParts } from '../parts.js';
import { keyValues } from '../pending/late-rows.js';
import { pendingIn } from '../pending/pending-store.js';
import { replaceTemporaries } from '../pending/replace-key.js';
import { looksLike, releaseTwins } from '../pending/twins.js';
import {
  deleteRecord,
  loadRecord,
  ownChange,
  type OutboxRecord,
  type RowChange,
} from '../records.js';
import { tellStep } from '../tell-step.js';
import { answers, type Answer } from '../waiters.js';
import type { Sent } from './read-answer.js';
import { refuse } from './refuse.js';

/**
 * Ends a write that the server has accepted. It must not be sent again, so if the database refuses
 * the answer, the write ends without it. A create whose key cannot be had is kept as refused.
 */
export async function accept(
  parts: OutboxParts,
  sent: Sent,
  packed: Packed,
  error?: Error,
): Promise<void> {
  try {
    await exclusively(parts.store.session, (tx) => storeAccepted(parts, tx, sent, packed, error));
  } catch (thrown) {
    if (endsTheApp(thrown)) throw thrown;
    if (error === undefined) return accept(parts, sent, packed, toError(thrown));
    await refuse(parts, sent.record.id, error, { inDoubt: true });
  }
}

/** A sign-out or closing, after which nothing more may be stored. */
export function endsTheApp(error: unknown): boolean {
  const isOurs = error instanceof RepositoryError || error instanceof DatabaseError;
  return isOurs && (error.kind === 'closed' || error.kind === 'signed-out');
}

async function storeAccepted(
  parts: OutboxParts,
  tx: Session,
  { record: { id }, spec, stamp }: Sent,
  packed: Packed,
  error: Error | undefined,
): Promise<void> {
  const { store, pending, waiters } = parts;
  const newer = await newerThan(tx, stamp, true);
  // The app may have discarded it meanwhile. The server has the change all the same.
  const { record, unanswered } = await takeServerValues(parts, tx, id, packed);
  const touched: Touched = {};
  const deleted: Key[] = [];
  const moved: Removed[] = [];
  const changes = record?.changes.filter(({ key }) => key !== undefined) ?? [];
  for (const change of changes) {
    const { table, key, values } = change;
    const otherKey =
      record && change === ownChange(record) ? keyInstead(store, change, packed) : undefined;
    const isOvertaken =
      values !== null &&
      [`row ${table}`, `gone ${table}`].some((kind) => newer.at(kind, idOf(key)));
    const stays =
      !isOvertaken && otherKey === undefined && !unanswered.has(record?.changes.indexOf(change));
    if (values !== null && stays) (touched[`row ${table}`] ??= []).push(idOf(key));
    const gone = await pending.end(tx, record as OutboxRecord, change, stays);
    if (otherKey !== undefined)
      moved.push(...underKey(store, store.table(table), gone, key, otherKey));
    else await store.noteGone(tx, gone, touched);
    if (values === null && table === spec.deletes?.table) deleted.push(key);
  }
  await deleteRecord(tx, id);
  tellStep(store, tx, { id, name: spec.name }, 'accepted');
  if (record) await releaseTwins(tx, store, pending, record);

  const table = store.table(spec.deletes?.table ?? '');
  const createdAgain =
    deleted.length > 0 ? await pendingIn(table).getMany(tx, deleted.map(idOf)) : new Map();
  const { rows, error: failure = error } = await storeWrite(store, tx, {
    spec,
    packed: error ? store.pack(undefined, undefined) : packed,
    deleted: deleted.filter((key) => !createdAgain.has(idOf(key))),
    stamp,
    newer,
    touched,
    queued: { id, key: joiningKey(spec.joins, changes) },
  });
  for (const key of deleted.filter((own) => createdAgain.has(idOf(own))))
    await pending.forget(tx, table, key);
  await restoreRows(tx, store.tables, moved);

  const named = [...rows].flatMap(([own, cells]) =>
    Array.from(cells, ([key, row]): [string, string, NamedCells] => [
      own.name,
      key,
      own.toNamed(row, true),
    ]),
  );
  const answer: Answer = failure
    ? { at: Date.now(), error: toStoredError(failure) }
    : { at: Date.now(), skeleton: packed.skeleton, rows: named };
  if (!waiters.has(id)) await answers.set(tx, [[id, answer]]);
  tx.afterCommit(() => waiters.end(id, failure ?? answer));
}

/** Replaces the write's temporary values. `unanswered` are the creates that the answer has no row for. */
async function takeServerValues(
  { store, pending }: OutboxParts,
  tx: Session,
  id: string,
  packed: Packed,
): Promise<{ record: OutboxRecord | undefined; unanswered: Set<number | undefined> }> {
  let record = await loadRecord(tx, id);
  const unanswered = new Set<number | undefined>();
  const used = new Set<Cells>();
  for (let index = 0; record && index < record.changes.length; index++) {
    const change = record.changes[index] as RowChange;
    const table = store.tables.get(change.table);
    if (!change.temporaries || !table) continue;
    const row = serverRowOf(table, record, change, packed, used);
    if (row === undefined && !change.isSecondary) throw new RepositoryError('declined');
    if (row === undefined) unanswered.add(index);
    else {
      used.add(row);
      await replaceTemporaries(store, pending, tx, change, row);
      record = await loadRecord(tx, id);
    }
  }
  return { record, unanswered };
}

function serverRowOf(
  table: TableAccess,
  record: OutboxRecord,
  change: RowChange,
  { rows, subjects }: Packed,
  used: ReadonlySet<Cells>,
): Cells | undefined {
  const own = rows.get(table);
  const hasTemporaryKey = table.spec.key.some((column) =>
    Object.hasOwn(change.temporaries ?? {}, column),
  );
  const byKey = hasTemporaryKey ? undefined : own?.get(idOf(change.key));
  if (byKey || (change.isSecondary && !hasTemporaryKey)) return byKey;
  if (!change.isSecondary)
    return subjects.has(table) ? own?.get(idOf(subjects.get(table))) : undefined;
  const free = [...(own?.values() ?? [])].filter((row) => !used.has(row));
  const created = record.changes.filter((other) => other.creates && other.table === table.name);
  // A server that changes what it is sent still answers a list in the order of its items.
  return (
    free.find((row) => looksLike(table, change, row)) ??
    (own?.size === created.length ? free[0] : undefined)
  );
}

/** The key that the server gave a created row in place of the caller's own. */
function keyInstead(
  store: Store,
  { creates, table: name, key }: RowChange,
  { rows, subjects }: Packed,
): Key | undefined {
  const table = store.tables.get(name);
  const own = table && rows.get(table);
  return creates && table && own?.size === 1 && !own.has(idOf(key))
    ? subjects.get(table)
    : undefined;
}

/** A row and its children as they would be with another key. */
function underKey(
  store: Store,
  table: TableAccess,
  rows: readonly Removed[],
  from: Key,
  to: Key,
): Removed[] {
  const [before, after] = [keyValues(table, from), keyValues(table, to)];
  return rows.map((row, index) => {
    const values: Record<string, unknown> = { ...row.values, ...(index === 0 && after) };
    for (const { parent, columns, references } of store.table(row.table).parents) {
      if (
        parent !== table ||
        !references.every((name, at) => sameValue(before[name], values[columns[at] ?? '']))
      )
        continue;
      references.forEach((name, at) => (values[columns[at] ?? ''] = after[name]));
    }
    return { ...row, values };
  });
}
