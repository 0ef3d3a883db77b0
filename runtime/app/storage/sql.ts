import type { SqlDialect, SqlResult } from '../../database/connection.js';
import { dialectOf } from '../../database/dialect.js';
import type { Component, Session } from '../../database/session.js';

export type Rows = SqlResult['rows'];

/** How many rows are worked on at once. Larger batches spend more time in garbage collection. */
export const BATCH_ROWS = 512;

export const OUTBOX = '_tenon_outbox';

/** One more than the key of the lock under which the schema changes. */
const APP_LOCK = 499917418351;

/** Tenon's own tables. `docs/guarantees.md` says what each holds. */
export function appComponent(dialect: SqlDialect): Component {
  const { keyedTable } = dialectOf({ dialect });
  const first = [
    `CREATE TABLE _tenon_values (scope TEXT NOT NULL, name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (scope, name))${keyedTable}`,
    'CREATE TABLE _tenon_results (id TEXT NOT NULL, page INTEGER NOT NULL, operation TEXT NOT NULL, fetched_at BIGINT NOT NULL, invalidated BIGINT NOT NULL, arguments TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (id, page))',
    'CREATE TABLE _tenon_journal (seq BIGINT NOT NULL PRIMARY KEY, stored_at BIGINT NOT NULL, started DOUBLE PRECISION NOT NULL, is_write INTEGER NOT NULL, body TEXT NOT NULL)',
    'CREATE TABLE _tenon_outbox (seq BIGINT NOT NULL PRIMARY KEY, id TEXT NOT NULL UNIQUE, refused INTEGER NOT NULL, body TEXT NOT NULL)',
  ];
  // An older release may still be open on the database, so the first tables keep their columns.
  const second = [
    'CREATE INDEX _tenon_outbox_status ON _tenon_outbox (refused, seq)',
    'CREATE TABLE _tenon_milestones (name TEXT NOT NULL PRIMARY KEY, place INTEGER NOT NULL)',
    `CREATE TABLE _tenon_rows (source TEXT NOT NULL, id TEXT NOT NULL, stored_at BIGINT NOT NULL, fed BIGINT NOT NULL, own BIGINT NOT NULL, loose INTEGER NOT NULL, PRIMARY KEY (source, id))${keyedTable}`,
    'CREATE INDEX _tenon_rows_loose ON _tenon_rows (source, loose, stored_at)',
    // In `_tenon_values`, records this long would slow down every lookup that passes them.
    'CREATE TABLE _tenon_row_writes (source TEXT NOT NULL, seq BIGINT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (source, seq))',
    `CREATE TABLE _tenon_links (target TEXT NOT NULL, source TEXT NOT NULL, PRIMARY KEY (target, source))${keyedTable}`,
    'CREATE INDEX _tenon_links_source ON _tenon_links (source)',
    `CREATE TABLE _tenon_linked_pages (id TEXT NOT NULL, page INTEGER NOT NULL, fetched_at BIGINT NOT NULL, size INTEGER NOT NULL, PRIMARY KEY (id, page))${keyedTable}`,
  ];
  return { name: 'app', versions: [first, second] };
}

/** Runs a statement whose placeholders are `?` in any dialect. Watchers of `writes` are told. */
export async function run(
  session: Session,
  text: string,
  values: readonly unknown[] = [],
  writes: readonly string[] = [],
): Promise<Rows> {
  const sql = dialectOf(session).placeholders(text);
  return (await session.execute(writes.length > 0 ? { sql, writes } : { sql }, values)).rows;
}

/** A transaction that waits for the app's others, in any process. On SQLite they all do. */
export function exclusively<Result>(
  session: Session,
  work: (tx: Session) => Promise<Result>,
): Promise<Result> {
  return session.transaction(
    async (tx) => {
      const lock = dialectOf(tx).lock?.(APP_LOCK);
      if (lock) await run(tx, lock);
      return work(tx);
    },
    { inOrder: true },
  );
}

/** Has foreign keys checked at the commit. PostgreSQL does so for `DEFERRABLE` ones only. */
export async function deferForeignKeys(tx: Session): Promise<void> {
  await tx.execute({ sql: dialectOf(tx).deferForeignKeys, once: true });
}

export function quoted(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function repeated(text: string, count: number, separator = ', '): string {
  return text + (separator + text).repeat(count - 1);
}

/** Splits into a few fixed sizes, so that few statements are ever prepared. */
export function* batches<Item>(items: readonly Item[], most = 128): Generator<readonly Item[]> {
  for (let start = 0, size = 128; start < items.length; start += size) {
    while (size > 1 && (size > most || start + size > items.length)) size = Math.max(1, size >> 2);
    yield items.slice(start, start + size);
  }
}
