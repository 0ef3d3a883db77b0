import { words } from '../../ir/names.js';
import { quoteName } from '../../sql/text/tokens.js';

/** Words that SQLite or PostgreSQL rejects or misreads as an unquoted name. */
const RESERVED = new Set(
  `add all alter analyse analyze and any array as asc asymmetric authorization autoincrement between
  binary both case cast check collate collation column commit concurrently constraint create cross
  current_catalog current_date current_role current_schema current_time current_timestamp
  current_user default deferrable delete desc distinct do drop else end escape except exists false
  fetch for foreign freeze from full grant group having if ilike in index initially inner insert
  intersect into is isnull join lateral leading left like limit localtime localtimestamp natural not
  nothing notnull null offset on only or order outer overlaps placing primary raise references
  returning right select session_user set similar some symmetric system_user table tablesample then
  to trailing transaction true union unique update user using values variadic verbose when where
  window with`.split(/\s+/),
);

export function snakeCase(name: string): string {
  return words(name).join('_').toLowerCase();
}

/** Quoted only where it has to be. PostgreSQL folds a bare name to lower case. */
export function sqlName(name: string, dialect: string): string {
  const bare = dialect === 'postgres' ? /^[a-z_][a-z\d_]*$/ : /^[a-z_]\w*$/i;
  return bare.test(name) && !RESERVED.has(name.toLowerCase()) ? name : quoteName(name);
}
