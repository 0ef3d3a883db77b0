import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { SqlOptions } from '../../config/sql-config.js';
import type { StageContext } from '../../ir/stage-context.js';
import { fillVariables, PullFailure } from './endpoint.js';
import { undeclared } from './undeclared.js';

/** How a pulled file starts. Only such a file is replaced. */
export const PULLED_MARK = '-- Drafted by `tenon pull`';

const HEADER = `${PULLED_MARK}, which replaces this file unless this line is removed.`;

/** The text of a `sql.external` file for what a live database has and the project does not declare. */
export async function pullDatabase(
  source: string,
  path: string,
  sql: SqlOptions,
  context: StageContext,
): Promise<string> {
  const [url = ''] = fillVariables([source], process.env);
  const isPostgres = /^postgres(ql)?:/i.test(url);
  if (
    isPostgres !== (sql.dialect === 'postgres') ||
    /^(?!postgres|file|sqlite)\w+:\/\//i.test(url)
  ) {
    const hint = 'Give a `postgres://` URL for PostgreSQL, and the path of a file for SQLite.';
    throw new PullFailure(
      'pull/failed',
      `the URL is not one for \`sql.dialect\`, which is '${sql.dialect}'`,
      hint,
    );
  }
  const file = resolve(
    context.root,
    url.replace(/^(file|sqlite):(\/\/)?/i, '').replace(/\?.*/s, ''),
  );
  // Opening it would create it.
  if (!isPostgres && !existsSync(file)) {
    throw new PullFailure(
      'pull/failed',
      'there is no such SQLite file',
      "Its path starts from the config's folder.",
    );
  }
  const isWanted = undeclared(path, sql, context);
  try {
    const statements = isPostgres
      ? await (await import('./postgres-schema.js')).postgresSchema(url, isWanted, context.root)
      : await (await import('./sqlite-schema.js')).sqliteSchema(file, isWanted);
    return `${[HEADER, ...statements].join('\n\n')}\n`;
  } catch (error) {
    if (error instanceof PullFailure) throw error;
    const { code, message } = Object(error);
    // A server's message may repeat the host, the user or the database, and so any part of the URL.
    const cause = isPostgres
      ? `the database could not be read (${code ?? 'no answer'})`
      : String(message).replace(/\.$/, '');
    throw new PullFailure(
      'pull/failed',
      cause,
      'Check the URL, and that the database can be opened.',
    );
  }
}
