import { parentValues } from '../../cache/store.js';
import { GONE } from '../../cache/unpack.js';
import { merged } from '../../rows/cells.js';
import { listRows, loadRows } from '../../rows/load-rows.js';
import { JoinedPages } from '../paging/joined-pages.js';
import { unpackRows } from '../view/fill-skeleton.js';
import type { Cached } from '../view/result-view.js';
import type { Fetching, PackedPage } from './fetching.js';

/** As SQLite, PostgreSQL and browsers say it. SQLite takes some full disks for an I/O error. */
const DISK_FULL = /disk is full|disk I\/O|SQLITE_(FULL|IOERR)|no space left|quota/i;

export function isDiskFull(error: unknown): error is Error {
  return error instanceof Error && (DISK_FULL.test(error.message) || isDiskFull(error.cause));
}

/** The server's answer as a read's data, if a full disk is why it was not stored. Otherwise throws. */
export async function unstoredAnswer(
  { store, request: { spec, args } }: Fetching,
  fetched: readonly PackedPage[],
  error: unknown,
): Promise<Cached> {
  if (spec.query || !isDiskFull(error)) throw error;
  const values: unknown[] = [];
  for (const { page, packed } of fetched) {
    // Rows that are stored already have local columns.
    const stored = await loadRows(store.session, store.tables, page);
    const rows = new Map(listRows(page, packed.rows));
    for (const [name, list] of rows)
      rows.set(
        name,
        list.map((cells, at) => cells && merged(stored.get(name)?.[at], cells)),
      );
    values.push(unpackRows(store, spec.result, page, rows, parentValues(spec, args), true));
  }
  if (values.includes(GONE)) throw error;
  const data = spec.paging ? new JoinedPages(spec.paging).join(values) : values[0];
  const hasMore = fetched.at(-1)?.page.next !== undefined;
  return {
    data,
    error,
    hasMore,
    expiresAt: Infinity,
    invalidated: 0,
    unstoredPages: fetched.length,
  };
}
