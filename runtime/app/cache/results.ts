import type { Session } from '../../database/session.js';
import type { Skeleton } from '../rows/load-rows.js';
import { hash } from '../storage/hash.js';
import { run } from '../storage/sql.js';
import { deserialize } from '../storage/tagged-json.js';

/** What a result is stored under. */
export interface ResultName {
  readonly operation: string;
  /** The arguments as text that is the same for equal ones. */
  readonly text: string;
  readonly id: string;
}

/** One stored response. A read without paging has one. */
export interface Page extends Skeleton {
  /** The position of the page after it; absent on the last. */
  readonly next?: unknown;
  /** How many items it and the pages before it came with. */
  readonly count?: number;
  /** How many items the server said that the whole list had. */
  readonly total?: number;
  /** Beside `total`, or when paging by item: how many items it came with. */
  readonly size?: number;
  /** On the first page: the journal's position when it was asked for. */
  readonly seen?: number;
  /** It was fetched to go over earlier items again, after some were deleted. */
  readonly isRepeat?: boolean;
  /** How many of the app's own deletions `next` takes account of. */
  readonly absorbed?: number;
}

export interface StoredResult {
  readonly pages: readonly Page[];
  readonly fetchedAt: number;
  /** The journal's position of the write that made it stale; 0 when none has. */
  readonly invalidated: number;
}

/** The topic of changes to any result. */
export const RESULTS = '_tenon_results';

export function resultTopic(operation: string): string {
  return `${RESULTS} ${operation}`;
}

/** Another version of the operation has other ids, so its results are never found. */
export function nameResult(operation: string, version: string, text: string): ResultName {
  return { operation, text, id: `${version}-${hash([text]).toString(36)}` };
}

/** The pages from number `first` on, or as many of them as `count`. */
export async function loadResult(
  session: Session,
  { id, text }: ResultName,
  first = 0,
  count = 2 ** 30,
): Promise<StoredResult | undefined> {
  const sql =
    'SELECT fetched_at, invalidated, body FROM _tenon_results WHERE id = ? AND arguments = ? AND page >= ? AND page < ? ORDER BY page';
  const rows = await run(session, sql, [id, text, first, first + count]);
  if (rows.length === 0) return undefined;
  return {
    pages: rows.map(([, , body]) => deserialize<Page>(body as string)),
    fetchedAt: Number(rows[0]?.[0]),
    invalidated: rows.reduce((most, [, invalidated]) => Math.max(most, Number(invalidated)), 0),
  };
}

/** The pages of the operation's results for other arguments. */
export async function otherPages(
  session: Session,
  { text, operation }: ResultName,
): Promise<Page[]> {
  const sql = 'SELECT body FROM _tenon_results WHERE operation = ? AND arguments <> ?';
  const rows = await run(session, sql, [operation, text]);
  return rows.map(([body]) => deserialize<Page>(body as string));
}

/** One more than the number of the result's last page. */
export async function pageCount(session: Session, { id }: ResultName): Promise<number> {
  const sql = 'SELECT max(page) AS page FROM _tenon_results WHERE id = ?';
  return Number((await run(session, sql, [id]))[0]?.[0] ?? -1) + 1;
}

/** Drops `count` of the result's pages, or all, from number `first` on. */
export async function dropPages(
  tx: Session,
  { id, operation }: ResultName,
  first = 0,
  count = 2 ** 30,
): Promise<void> {
  const sql = 'DELETE FROM _tenon_results WHERE id = ? AND page >= ? AND page < ?';
  await run(tx, sql, [id, first, first + count], [resultTopic(operation)]);
}

/** Adds pages, from number `first` on, where the result has none. */
export async function addPages(
  tx: Session,
  { operation, id, text }: ResultName,
  first: number,
  bodies: readonly string[],
  { fetchedAt, invalidated }: Omit<StoredResult, 'pages'>,
): Promise<void> {
  for (const [index, body] of bodies.entries()) {
    const values = [id, first + index, operation, fetchedAt, invalidated, text, body];
    await run(tx, 'INSERT INTO _tenon_results VALUES (?, ?, ?, ?, ?, ?, ?)', values, [
      resultTopic(operation),
    ]);
  }
}

export async function invalidate(tx: Session, operation: string, seq: number): Promise<void> {
  const sql = 'UPDATE _tenon_results SET invalidated = ? WHERE operation = ?';
  await run(tx, sql, [seq, operation], [resultTopic(operation)]);
}
