import type { Session } from '../../database/session.js';
import { ApiError, type ApiErrorDetails, type ApiErrorKind } from '../../transport/api-error.js';
import { toError } from '../../values/thrown.js';
import { RepositoryError, type RepositoryErrorKind } from '../repository-error.js';
import type { Key, NamedCells } from '../rows/cells.js';
import type { Removed } from '../rows/remove-rows.js';
import { run } from '../storage/sql.js';
import { deserialize, serializeWithBlobs } from '../storage/tagged-json.js';

export const OUTBOX = '_tenon_outbox';

/** What a write does to one row before the server has answered. Null `values` delete it. */
export interface RowChange {
  readonly model: string;
  readonly table: string;
  readonly key: Key;
  readonly values: NamedCells | null;
  /** Otherwise it changes a row only if there is one. */
  readonly creates?: boolean;
}

/** An entry as it is stored. Later releases must go on reading it. */
export interface OutboxRecord {
  readonly id: string;
  readonly seq: number;
  readonly isRefused: boolean;
  readonly name: string;
  readonly args: unknown;
  readonly idempotencyKey: string;
  readonly createdAt: number;
  readonly attempts: number;
  readonly changes: readonly RowChange[];
  readonly temporary?:
    { readonly table: string; readonly column: string; readonly key: unknown } | undefined;
  readonly error?: StoredError | undefined;
  /** The user's own rows that went with a refused create's, for a retry to put back. */
  readonly removed?: readonly Removed[] | undefined;
}

export interface StoredError extends Pick<ApiErrorDetails, 'status' | 'body' | 'errors'> {
  readonly name: string;
  readonly message: string;
  readonly kind?: string;
}

export function toStoredError(thrown: unknown): StoredError {
  const error = toError(thrown);
  const { name, message } = error;
  if (error instanceof RepositoryError)
    return { name, message, kind: error.kind, body: error.answer };
  if (!(error instanceof ApiError)) return { name, message };
  const { kind, status, body, errors } = error;
  return { name, message, kind, ...(status && { status }), ...(errors && { errors }), body };
}

export function fromStoredError({ name, message, kind, ...details }: StoredError): Error {
  if (name === 'ApiError') return new ApiError(kind as ApiErrorKind, message, details);
  if (name === 'RepositoryError')
    return new RepositoryError(kind as RepositoryErrorKind, message, details.body);
  return Object.assign(new Error(message), { name });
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

/** The place in the queue of the write that is next to be sent. */
export async function headOf(session: Session): Promise<{ seq: number; id: string } | undefined> {
  const [row] = await run(
    session,
    `SELECT seq, id FROM ${OUTBOX} WHERE refused = 0 ORDER BY seq LIMIT 1`,
  );
  return row && { seq: Number(row[0]), id: row[1] as string };
}

/** Starting from the time keeps places growing after the queue has been empty. */
export async function nextSeq(tx: Session): Promise<number> {
  const [[last] = []] = await run(tx, `SELECT max(seq) AS seq FROM ${OUTBOX}`);
  return Math.max(Number(last ?? 0) + 1, Date.now());
}

export async function saveRecord(
  tx: Session,
  { id, seq, isRefused, ...body }: OutboxRecord,
): Promise<void> {
  const sql = `INSERT INTO ${OUTBOX} VALUES (?, ?, ?, ?)`;
  const text = await serializeWithBlobs(body);
  await deleteRecord(tx, id);
  await run(tx, sql, [seq, id, Number(isRefused), text], [OUTBOX]);
}

export async function deleteRecord(tx: Session, id: string): Promise<void> {
  await run(tx, `DELETE FROM ${OUTBOX} WHERE id = ?`, [id], [OUTBOX]);
}
