import type { Structure } from './structure.js';

const MISQUOTED = /no such column: "(.*)" - should this be a string literal/s;
const QUOTED = /--.*|\/\*[^]*?\*\/|'[^']*'|"((?:[^"]|"")*)"/g;

/**
 * The statement with `"text"` as `'text'`, when SQLite refused it for having no such column, as
 * Android's SQLite does not. The name of a declared column is left to fail: reading it as a
 * string would overwrite data with that name.
 */
export function withStringsRequoted(
  sql: string,
  message: string,
  declared: Structure,
): string | undefined {
  const text = MISQUOTED.exec(message)?.[1];
  if (text === undefined) return undefined;
  const lower = text.toLowerCase();
  if ([...declared.values()].some(({ kind, name }) => kind === 'column' && name === lower))
    return undefined;
  const requoted = sql.replace(QUOTED, (whole, inner?: string) =>
    inner?.replaceAll('""', '"') === text ? `'${text.replaceAll("'", "''")}'` : whole,
  );
  return requoted === sql ? undefined : requoted;
}
