import { queriesOn } from '../../../database/bind-queries.js';
import type { Session } from '../../../database/session.js';
import type { Page } from '../../cache/results.js';
import type { Store } from '../../cache/store.js';
import { RepositoryError } from '../../repository-error.js';
import { idOf } from '../../rows/cells.js';
import type { ReadRequest } from '../read-spec.js';
import { identifySqlRows } from './sql-identity.js';

export interface SqlRead {
  readonly rows: readonly unknown[];
  readonly tables: readonly string[];
  /** Says that the answer had rows which the query cannot see. */
  readonly error: Error | undefined;
}

/** Runs the query of an entry that reads through SQL. */
export async function readThroughSql(
  store: Store,
  session: Session,
  { spec, args }: ReadRequest,
  pages: readonly Page[],
): Promise<SqlRead> {
  const query = spec.query?.(queriesOn(store.db, session) as never, args as never);
  const { tables = [] } = query ?? {};
  const rows = (await query?.all()) ?? [];
  const known = tables.flatMap((name) => store.tables.get(name) ?? []);
  await identifySqlRows(store, session, known, rows);
  for (const table of known) {
    const ids = pages.flatMap(({ keys }) => keys[table.name]?.map(idOf) ?? []);
    const held = [...(await table.held.getMany(session, ids)).values()];
    // A row that lacks a required column comes from a partial selection, which promises no row.
    const keys = held.flatMap(({ values, defaults }) =>
      defaults ? [table.keyOf(table.toCells(values))] : [],
    );
    const count = keys.length - (await table.byKey(session, keys)).size;
    if (count === 0) continue;
    const parents = table.parents
      .filter(({ onDelete }) => onDelete)
      .map(({ parent }) => parent.name);
    const message = `\`${spec.name}\` cannot show ${count} of the fetched rows of "${table.name}": the table cannot take them${parents.length > 0 ? ` until the rows of "${parents.join('" and "')}" that they refer to are cached` : ''}.`;
    return { rows, tables, error: new RepositoryError('not-cached', message) };
  }
  return { rows, tables, error: undefined };
}
