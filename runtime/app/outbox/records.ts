import type { Session } from '../../database/session.js';
import type { Key, NamedCells } from '../rows/cells.js';
import type { Removed } from '../rows/remove-rows.js';
import { batches, OUTBOX, repeated, run } from '../storage/sql.js';
import { deserialize, serializeWithBlobs } from '../storage/tagged-json.js';
import type { StoredError } from '../writes/stored-error.js';
import { mention, ownersOf, setMentions } from './mentions.js';
import { candidatesIn } from './temporary-keys.js';

/** What a write does to one row before the server has answered. Null `values` delete it. */
export interface RowChange {
  readonly model: string;
  readonly table: string;
  /** Absent while the row is known only by its `address`. */
  readonly key?: Key;
  readonly address?: NamedCells | undefined;
  readonly values: NamedCells | null;
  /** Otherwise it changes a row only if there is one. */
  readonly creates?: boolean;
  /** The columns whose values come from the arguments, so that the server gets them too. */
  readonly sent?: readonly string[];
  /** The values that stand in until the server assigns its own, by column. */
  readonly temporaries?: NamedCells | undefined;
  /** It is not the write's own row, but one that goes with it or one of a list. */
  readonly isSecondary?: boolean;
}

/** What the release that queued a write knew of it. A later one may have other names. */
export interface Origin {
  readonly release: string;
  readonly api: string;
  readonly method: string;
  readonly endpoint?: string | undefined;
  /** The paths of arguments that the operation did not declare even then. */
  readonly undeclared: readonly string[];
}

/** Attempts in a row that failed in one way. */
export interface Streak {
  readonly kind: 'failing' | 'conflict' | 'stray';
  readonly since: number;
  /** The journal's position at the last of them. */
  readonly seen: number;
}

/** An entry as it is stored. Later releases must go on reading it. */
export interface OutboxRecord {
  readonly id: string;
  readonly seq: number;
  readonly isRefused: boolean;
  /** Absent from a record of format 1 that `adoptOldRecords` has not seen yet. */
  readonly format?: 2;
  readonly name: string;
  readonly origin?: Origin | undefined;
  readonly account?: string | undefined;
  readonly args: unknown;
  readonly idempotencyKey: string;
  /** An attempt under this key may have taken effect. */
  readonly inDoubt?: boolean;
  readonly createdAt: number;
  readonly triedAt?: number;
  readonly attempts: number;
  readonly streak?: Streak | undefined;
  readonly changes: readonly RowChange[];
  /** The temporary key of the write's own row, as format 1 has it. */
  readonly temporary?:
    { readonly table: string; readonly column: string; readonly key: unknown } | undefined;
  readonly error?: StoredError | undefined;
  /** A refused create's row and those that went with it, for a retry to put back. */
  readonly removed?: readonly Removed[] | undefined;
}

export function temporariesOf({ changes }: OutboxRecord): string[] {
  return changes.flatMap(({ temporaries = {} }) => Object.values(temporaries).map(String));
}

/** The change that stands for the write's own row. */
export function ownChange({ changes }: OutboxRecord): RowChange | undefined {
  return changes.find(({ values, isSecondary }) => values !== null && !isSecondary);
}

export async function hasPendingInDoubt(session: Session): Promise<boolean> {
  const sql = `SELECT id FROM ${OUTBOX} WHERE refused = 0 AND body LIKE ? LIMIT 1`;
  return (await run(session, sql, ['%"inDoubt":true%'])).length > 0;
}

export async function loadRecords(
  session: Session,
  condition = 'ORDER BY seq',
  ...values: unknown[]
): Promise<OutboxRecord[]> {
  const rows = await run(
    session,
    `SELECT seq, id, refused, body FROM ${OUTBOX} ${condition}`,
    values,
  );
  return rows.map(([seq, id, refused, body]) => ({
    ...deserialize<OutboxRecord>(body as string),
    id: id as string,
    seq: Number(seq),
    isRefused: Number(refused) === 1,
  }));
}

export async function loadRecord(session: Session, id: string): Promise<OutboxRecord | undefined> {
  return (await loadRecords(session, 'WHERE id = ?', id))[0];
}

/** Those of the ids that are in the outbox, oldest first. */
export async function recordsById(
  session: Session,
  ids: readonly string[],
): Promise<OutboxRecord[]> {
  const records: OutboxRecord[] = [];
  for (const batch of batches(ids))
    records.push(
      ...(await loadRecords(session, `WHERE id IN (${repeated('?', batch.length)})`, ...batch)),
    );
  return records.sort((left, right) => left.seq - right.seq);
}

export async function recordsMentioning(
  session: Session,
  mentions: readonly string[],
): Promise<OutboxRecord[]> {
  return recordsById(session, await ownersOf(session, mentions));
}

export async function pendingAmong(session: Session, ids: readonly string[]): Promise<Set<string>> {
  const pending = new Set<string>();
  for (const batch of batches(ids)) {
    const sql = `SELECT id, refused FROM ${OUTBOX} WHERE id IN (${repeated('?', batch.length)})`;
    for (const [id, refused] of await run(session, sql, batch))
      if (Number(refused) === 0) pending.add(id as string);
  }
  return pending;
}

/** The first pending write after a place in the queue. */
export async function headOf(
  session: Session,
  after = 0,
): Promise<{ seq: number; id: string } | undefined> {
  const sql = `SELECT seq, id FROM ${OUTBOX} WHERE refused = 0 AND seq > ? ORDER BY seq LIMIT 1`;
  const [row] = await run(session, sql, [after]);
  return row && { seq: Number(row[0]), id: row[1] as string };
}

/** Starting from the time keeps places growing after the queue has been empty. */
export async function nextSeq(tx: Session): Promise<number> {
  const [[last] = []] = await run(tx, `SELECT max(seq) AS seq FROM ${OUTBOX}`);
  return Math.max(Number(last ?? 0) + 1, Date.now());
}

/** With `isQuiet`, for a change that no entry shows, watchers are not told. */
export async function saveRecord(
  tx: Session,
  record: OutboxRecord,
  { isQuiet = false } = {},
): Promise<void> {
  const { id, seq, isRefused, ...body } = record;
  const sql = `INSERT INTO ${OUTBOX} VALUES (?, ?, ?, ?) ON CONFLICT (id) DO UPDATE SET seq = excluded.seq, refused = excluded.refused, body = excluded.body`;
  const values = [seq, id, Number(isRefused), await serializeWithBlobs({ format: 2, ...body })];
  await run(tx, sql, values, isQuiet ? [] : topicsOf(id));
  await setMentions(tx, id, mentionsOf(record));
}

export async function deleteRecord(tx: Session, id: string): Promise<void> {
  await run(tx, `DELETE FROM ${OUTBOX} WHERE id = ?`, [id], topicsOf(id));
  await setMentions(tx, id, []);
}

function mentionsOf({ args, changes, removed, isRefused, inDoubt }: OutboxRecord): string[] {
  const temporaries = candidatesIn([args, changes, removed]).map(mention.temporary);
  if (isRefused) return temporaries;
  const rows = changes.flatMap(({ table, key, address = {} }) =>
    key === undefined
      ? [mention.anyAddress(table), mention.address(table, address)]
      : mention.row(table, key),
  );
  const mayHaveTwin = inDoubt && changes.some((change) => change.temporaries);
  return [...temporaries, ...rows, ...(mayHaveTwin ? [mention.inDoubt] : [])];
}

function topicsOf(id: string): string[] {
  return [OUTBOX, `${OUTBOX} ${id}`];
}

/** Tells which entries each commit changed. Without `ids`, any may have. */
export function onOutboxChange(
  { database }: Session,
  listener: (ids: string[] | undefined) => void,
): () => void {
  return database.onChange((topics) => {
    if (topics && !topics.includes(OUTBOX)) return;
    const ids = topics?.flatMap((topic) =>
      topic.startsWith(`${OUTBOX} `) ? topic.slice(OUTBOX.length + 1) : [],
    );
    listener(ids?.length ? ids : undefined);
  });
}
