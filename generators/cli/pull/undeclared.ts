import { DEFAULT_MIGRATIONS, DEFAULT_SQL_FILES, type SqlOptions } from '../../config/sql-config.js';
import type { StageContext } from '../../ir/stage-context.js';

const NAME = String.raw`"(?:[^"]|"")+"|\x60[^\x60]+\x60|\[[^\]]+\]|[\p{L}\p{N}_$]+`;
const DECLARATION = new RegExp(
  String.raw`\b(?:CREATE\s+(?:\w+\s+){0,3}?(?:TABLE|VIEW|TYPE)\s+(?:IF\s+NOT\s+EXISTS\s+)?|RENAME\s+TO\s+)(?:(${NAME})\s*\.\s*)?(${NAME})`,
  'giu',
);
const SUPABASE_SCHEMAS =
  /^(auth|extensions|graphql(_public)?|_?realtime|storage|supabase_\w+|vault|pgsodium\w*)$/;

/** Whether a table, view or type belongs in the draft. */
export type IsWanted = (schema: string | undefined, name: string) => boolean;

/** Reads names from the text alone, since the project's SQL may not load until the draft exists. */
export function undeclared(target: string, sql: SqlOptions, context: StageContext): IsWanted {
  const [defaultSchema = 'public'] = sql.searchPath ?? [];
  const plain = (name: string): string => name.replace(/^["`[]|["`\]]$/g, '').toLowerCase();
  const keyOf = (schema: string | undefined, name: string): string =>
    `${sql.dialect === 'postgres' ? plain(schema ?? defaultSchema) : ''}.${plain(name)}`;
  const declared = new Set(
    [sql.files ?? DEFAULT_SQL_FILES, sql.migrations ?? DEFAULT_MIGRATIONS, sql.external ?? []]
      .flatMap((patterns) => context.find(patterns))
      .filter((path) => path !== target)
      .map((path) => context.peek(path)?.text.replace(/--.*|\/\*[^]*?\*\//g, '') ?? '')
      .flatMap((text) => [...text.matchAll(DECLARATION)])
      .map(([, schema, name = '']) => keyOf(schema, name)),
  );
  return (schema, name) =>
    !name.startsWith('_tenon_') &&
    !declared.has(keyOf(schema, name)) &&
    !(sql.platform === 'supabase' && SUPABASE_SCHEMAS.test(schema ?? ''));
}
