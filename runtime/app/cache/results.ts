import type { Session } from '../../database/session.js';
import type { Skeleton } from '../rows/load-rows.js';
import type { ReadSpec } from './read-spec.js';
import { hash } from '../storage/hash.js';
import { run } from '../storage/sql.js';
import { deserialize } from '../storage/tagged-json.js';

/** One entry with its arguments. */
export interface ReadRequest {
  readonly spec: ReadSpec;
  readonly args: unknown;
  /** The arguments as text that is the same for equal ones. */
  readonly text: string;
  readonly id: string;
  /** Its arguments hold a temporary value, so it cannot be sent yet. */
  readonly isWaiting?: boolean;
}

/** One stored response. A read without paging has one. */
export interface Page extends Skeleton {
  /** The position of the page after it; absent on the last. */
  readonly next?: unknown;
  /** How many items it and the pages before it came with. */
  readonly count?: number;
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
export function toRequest(spec: ReadSpec, args: unknown, text: string): ReadRequest {
  return { spec, args, text, id: `${spec.version}-${hash([text]).toString(36)}` };
}

export async function loadResult(
  session: Session,
  { id, text }: ReadRequest,
): Promise<StoredResult | undefined> {
  const sql =
    'SELECT fetched_at, invalidated, body FROM _tenon_results WHERE id = ? AND arguments = ? ORDER BY page';
  const rows = await run(session, sql, [id, text]);
  if (rows.length === 0) return undefined;
  return {
    pages: rows.map(([, , body]) => deserialize<Page>(body as string)),
    fetchedAt: Number(rows[0]?.[0]),
    invalidated: Math.max(...rows.map(([, invalidated]) => Number(invalidated))),
  };
}

/** Replaces the result's pages from number `first` on. */
export async function savePages(
  tx: Session,
  { spec, id, text }: ReadRequest,
  first: number,
  bodies: readonly string[],
  { fetchedAt, invalidated }: Omit<StoredResult, 'pages'>,
): Promise<void> {
  await run(tx, 'DELETE FROM _tenon_results WHERE id = ? AND page >= ?', [id, first]);
  for (const [index, body] of bodies.entries()) {
    const values = [id, first + index, spec.operation, fetchedAt, invalidated, text, body];
    await run(tx, 'INSERT INTO _tenon_results VALUES (?, ?, ?, ?, ?, ?, ?)', values, [
      resultTopic(spec.operation),
    ]);
  }
}

export async function invalidate(tx: Session, operation: string, seq: number): Promise<void> {
  const sql = 'UPDATE _tenon_results SET invalidated = ? WHERE operation = ?';
  await run(tx, sql, [seq, operation], [resultTopic(operation)]);
}
