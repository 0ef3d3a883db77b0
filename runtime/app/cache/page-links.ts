import type { Session } from '../../database/session.js';
import { idOf } from '../rows/cells.js';
import { addLinks, removeLinks } from '../rows/links.js';
import type { Skeleton } from '../rows/load-rows.js';
import { LOOSE, markRows, RELEASED } from '../rows/row-hashes.js';
import { run } from '../storage/sql.js';
import { deserialize } from '../storage/tagged-json.js';
import { RESULTS } from './results.js';

// Which pages of results have which rows. Eviction brings this index up to date itself, so storing
// an answer pays nothing for it, and no eviction reads a page that an earlier one has read.

/** The target of the links from the pages that have this row. */
export function rowTarget(table: string, id: string): string {
  return JSON.stringify([table, id]);
}

function pageSource(id: unknown, page: unknown): string {
  return `page ${String(id)} ${String(page)}`;
}

const IS_CURRENT =
  'result.id = linked.id AND result.page = linked.page AND result.fetched_at = linked.fetched_at AND length(result.body) = linked.size';

/** Links the pages that were stored or changed since the last time, and unlinks those that are gone. */
export async function linkPages(tx: Session): Promise<void> {
  const outdated = `SELECT id, page FROM _tenon_linked_pages linked WHERE NOT EXISTS (SELECT 1 FROM _tenon_results result WHERE ${IS_CURRENT})`;
  for (const [id, page] of await run(tx, outdated)) await unlink(tx, id, page, LOOSE);
  const unlinked =
    'SELECT id, page FROM _tenon_results result WHERE NOT EXISTS (SELECT 1 FROM _tenon_linked_pages linked WHERE result.id = linked.id AND result.page = linked.page)';
  for (const place of await run(tx, unlinked)) {
    const from = 'FROM _tenon_results WHERE id = ? AND page = ?';
    const [[body] = []] = await run(tx, `SELECT body ${from}`, place);
    const { keys = {} } = deserialize<Partial<Skeleton>>(body as string);
    const source = pageSource(place[0], place[1]);
    for (const [table, own] of Object.entries(keys)) {
      await addLinks(
        tx,
        own.map((key) => [rowTarget(table, idOf(key)), source]),
      );
    }
    const sql = `INSERT INTO _tenon_linked_pages SELECT id, page, fetched_at, length(body) ${from}`;
    await run(tx, sql, place);
  }
}

export async function dropResult(tx: Session, id: string): Promise<void> {
  for (const [page] of await run(tx, 'SELECT page FROM _tenon_linked_pages WHERE id = ?', [id]))
    await unlink(tx, id, page, RELEASED);
  await run(tx, 'DELETE FROM _tenon_results WHERE id = ?', [id], [RESULTS]);
}

async function unlink(tx: Session, id: unknown, page: unknown, mark: number): Promise<void> {
  const source = pageSource(id, page);
  const byTable = new Map<string, string[]>();
  for (const [target] of await run(tx, 'SELECT target FROM _tenon_links WHERE source = ?', [
    source,
  ])) {
    const [table, row] = JSON.parse(target as string) as [string, string];
    if (!byTable.get(table)?.push(row)) byTable.set(table, [row]);
  }
  for (const [table, ids] of byTable) await markRows(tx, table, ids, mark);
  await removeLinks(tx, [source]);
  await run(tx, 'DELETE FROM _tenon_linked_pages WHERE id = ? AND page = ?', [id, page]);
}
