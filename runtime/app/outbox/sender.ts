import { ConstraintError, DatabaseError } from '../../database/database-error.js';
import type { Session } from '../../database/session.js';
import { ApiError } from '../../transport/api-error.js';
import { classify, isTransient } from '../../transport/classify.js';
import { toError } from '../../values/thrown.js';
import { newerThan, stampRequest, type Touched } from '../cache/journal.js';
import type { Packed } from '../cache/pack.js';
import type { Store } from '../cache/store.js';
import { unpack } from '../cache/unpack.js';
import { RepositoryError } from '../repository-error.js';
import { idOf, type NamedCells } from '../rows/cells.js';
import { exclusively } from '../storage/sql.js';
import { deletedKeys, storeWrite } from '../writes/store-write.js';
import type { WriteSpec } from '../writes/write-spec.js';
import type { PendingRows } from './pending-rows.js';
import { appliedDespite, lacksRow, packAnswer, type Sent } from './read-answer.js';
import {
  deleteRecord,
  loadRecord,
  saveRecord,
  toStoredError,
  type OutboxRecord,
} from './records.js';
import { replaceKey } from './replace-key.js';
import { resolveKeys } from './temporary-keys.js';
import { answers, type Answer, type Waiters } from './waiters.js';

export interface OutboxParts {
  readonly store: Store;
  readonly pending: PendingRows;
  readonly waiters: Waiters;
  readonly specs: ReadonlyMap<string, WriteSpec>;
}

export function argumentsOf({ store, specs }: OutboxParts, { name, args }: OutboxRecord): unknown {
  return unpack(
    specs.get(name)?.arguments,
    { value: args, keys: {} },
    { tables: store.tables, rows: new Map() },
  );
}

/** Sends one write and stores what comes of it. Gives the failure that holds the queue up, if any. */
export async function send(
  parts: OutboxParts,
  record: OutboxRecord,
): Promise<ApiError | undefined> {
  const { store, specs } = parts;
  const stamp = await stampRequest(store.session);
  const { waiting } = await resolveKeys(store.session, record.args);
  const spec = specs.get(record.name);
  if (spec === undefined || waiting.length > 0) {
    const gone = spec
      ? undefined
      : `This version of the app has no offline write \`${record.name}\`.`;
    return fail(parts, record, new RepositoryError('unsendable', gone));
  }
  const { idempotencyKey } = record;
  let args: unknown;
  let response: unknown;
  try {
    args = argumentsOf(parts, record);
    ({ data: response } = await store.interruptible((signal) =>
      store.call(spec, args, { idempotencyKey, signal }),
    ));
  } catch (error) {
    if (error instanceof RepositoryError) throw error;
    if (!(error instanceof ApiError)) return fail(parts, record, toError(error));
    const sent = { record, spec, args, stamp };
    const partial = appliedDespite(store, sent, error);
    const isAccepted = error.kind === 'decode' && classify(error).applied === 'yes';
    // An earlier attempt, or someone else, has deleted the row already.
    const isGone =
      spec.deletes && !spec.deletes.many && (error.status === 404 || error.status === 410);
    if (!isAccepted && !isGone && !partial) return fail(parts, record, error);
    await acceptWithout(parts, sent, partial ?? store.pack(undefined, undefined), error);
    return undefined;
  }
  await takeAnswer(parts, { record, spec, args, stamp }, response);
  return undefined;
}

async function fail(
  parts: OutboxParts,
  { id }: OutboxRecord,
  error: Error,
  isFinal = false,
): Promise<ApiError | undefined> {
  const holdsUp = !isFinal && (isTransient(error) || classify(error).verdict === 'unauthenticated');
  await exclusively(parts.store.session, async (tx) => {
    const record = await loadRecord(tx, id);
    if (record === undefined) return;
    const removed = holdsUp ? undefined : await rollBack(parts, tx, record);
    await saveRecord(tx, {
      ...record,
      isRefused: !holdsUp,
      attempts: record.attempts + 1,
      error: toStoredError(error),
      removed,
    });
    if (!holdsUp) tx.afterCommit(() => parts.waiters.end(id, error));
  });
  return holdsUp ? (error as ApiError) : undefined;
}

/** Takes a write's changes off its rows. Gives the user's own rows that went with a created one. */
export async function rollBack(
  { store, pending }: OutboxParts,
  tx: Session,
  { id, changes }: OutboxRecord,
): Promise<OutboxRecord['removed']> {
  const removed = [];
  for (const change of changes) removed.push(...(await pending.end(tx, id, change, false)));
  return removed.filter(({ table, unlinked }) => unlinked || !store.tables.get(table)?.isModel);
}

/** The server has accepted the write, so an answer that cannot be stored must not send it again. */
async function takeAnswer(parts: OutboxParts, sent: Sent, response: unknown): Promise<void> {
  const { store } = parts;
  let packed = store.pack(undefined, undefined);
  try {
    packed = packAnswer(store, sent, response);
    if (response !== undefined && lacksRow(store, sent, packed))
      await fail(parts, sent.record, new RepositoryError('declined', undefined, response));
    else await accept(parts, sent, packed);
  } catch (error) {
    if (!isUnstorable(error)) throw error;
    await acceptWithout(parts, sent, packed, error);
  }
}

/** Ends an accepted write without storing its answer. A create whose key stays unknown is refused. */
async function acceptWithout(
  parts: OutboxParts,
  sent: Sent,
  packed: Packed,
  error: Error,
): Promise<void> {
  try {
    await accept(parts, sent, { ...packed, rows: new Map() }, error);
  } catch (second) {
    if (!isUnstorable(second)) throw second;
    await fail(parts, sent.record, error, true);
  }
}

function isUnstorable(error: unknown): error is Error {
  if (error instanceof RepositoryError) return error.kind === 'declined';
  return (
    error instanceof ApiError ||
    error instanceof ConstraintError ||
    (error instanceof DatabaseError && error.kind === 'parameter')
  );
}

function accept(
  parts: OutboxParts,
  { record: { id }, spec, args, stamp }: Sent,
  packed: Packed,
  error?: Error,
): Promise<void> {
  const { store, pending, waiters } = parts;
  return exclusively(store.session, async (tx) => {
    const newer = await newerThan(tx, stamp, true);
    let record = await loadRecord(tx, id);
    if (record?.temporary) {
      const key = packed.subjects.get(store.table(record.temporary.table));
      if (key === undefined) throw new RepositoryError('declined');
      await replaceKey(store, pending, tx, record, key);
      record = await loadRecord(tx, id);
    }
    const touched: Touched = {};
    for (const change of record?.changes ?? []) {
      const name = `row ${change.table}`;
      const isOvertaken =
        change.values !== null &&
        [name, `gone ${change.table}`].some((kind) => newer.at(kind, idOf(change.key)));
      if (change.values !== null && !isOvertaken) (touched[name] ??= []).push(idOf(change.key));
      await store.noteGone(tx, await pending.end(tx, id, change, !isOvertaken), touched);
    }
    await deleteRecord(tx, id);
    const rows = await storeWrite(store, tx, {
      spec,
      packed,
      deleted: deletedKeys(store, spec, args),
      stamp,
      newer,
      touched,
    });
    const named = [...rows].flatMap(([table, cells]) =>
      Array.from(cells, ([key, row]): [string, string, NamedCells] => [
        table.name,
        key,
        table.toNamed(row, true),
      ]),
    );
    const answer: Answer = error
      ? { at: Date.now(), error: toStoredError(error) }
      : { at: Date.now(), skeleton: packed.skeleton, rows: named };
    if (!waiters.has(id)) await answers.set(tx, [[id, answer]]);
    tx.afterCommit(() => waiters.end(id, error ?? answer));
  });
}
