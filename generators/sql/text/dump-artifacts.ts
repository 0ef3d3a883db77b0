import { readDefinition } from './definition.js';
import type { Token } from './tokenize.js';
import { foldCase, hasKeys, unquote } from './tokens.js';

/** The tables that each of SQLite's modules keeps beside a virtual table, by their endings. */
const SHADOWS = [
  [/^fts[34]$/, 'content segments segdir docsize stat'],
  [/^fts5$/, 'content data idx docsize config'],
  [/^(rtree|geopoly)/, 'node parent rowid'],
] as const;

interface Tokenized {
  readonly tokens: readonly Token[];
}

/**
 * One file's statements, less those that a dump lists and that must not run: what makes Tenon's or
 * SQLite's own tables, what belongs to the server, and the drops with which `pg_dump --clean` starts.
 */
export function withoutDumpArtifacts<Statement extends Tokenized>(
  statements: readonly Statement[],
): Statement[] {
  const created = statements.flatMap(({ tokens }) => {
    const definition = hasKeys(tokens, 0, 'CREATE') ? readDefinition(tokens) : undefined;
    return definition?.object === 'TABLE'
      ? { name: foldCase(definition.target.name), module: definition.module }
      : [];
  });
  const shadows = created.flatMap(({ name, module = '' }) =>
    (SHADOWS.find(([pattern]) => pattern.test(module))?.[1].split(' ') ?? []).map(
      (ending) => `${name}_${ending}`,
    ),
  );
  const tenons = new Set(
    created.map(({ name }) => name).filter((name) => name.startsWith('_tenon_')),
  );
  const createsDatabase = statements.some(({ tokens }) => hasKeys(tokens, 0, 'CREATE', 'DATABASE'));
  const cleaning = cleaningEnd(statements);

  return statements.filter(({ tokens }, index) => {
    if (index < cleaning && tokens[0]?.key !== 'SET') return false;

    const head = tokens.slice(0, 8);
    if (createsDatabase && head.some((_, at) => isDatabaseName(head, at))) return false;
    if (hasKeys(tokens, 1, 'TABLESPACE')) return false;
    if (hasKeys(tokens, 0, 'SET', 'DEFAULT_TABLESPACE') && tokens.at(-1)?.text !== "''")
      return false;
    if (
      tenons.size > 0 &&
      tokens.some((token) => token.kind !== 'string' && isAmong(token, tenons))
    )
      return false;
    const definition = hasKeys(tokens, 0, 'CREATE', 'TABLE') ? readDefinition(tokens) : undefined;
    const name = foldCase(definition?.target.name ?? '');
    // An FTS table's external content may well be called `…_content`, and then comes with plain names.
    const isShadow =
      shadows.includes(name) && (!name.endsWith('_content') || isContentShadow(tokens));
    return !isShadow && !/^sqlite_(sequence|stat\d)$/.test(name);
  });
}

function isAmong(token: Token, names: ReadonlySet<string>): boolean {
  const name = foldCase(unquote(token));
  // A table's sequences and indexes are named after it.
  return name.startsWith('_tenon_') && [...names].some((table) => name.startsWith(table));
}

function isDatabaseName(tokens: readonly Token[], at: number): boolean {
  return (
    tokens[at]?.key === 'DATABASE' &&
    (at === 1 || (tokens[at - 1]?.key === 'ON' && tokens[0]?.key !== 'CREATE'))
  );
}

/** SQLite calls a content table's columns `c0`, or `c0name`. */
function isContentShadow(tokens: readonly Token[]): boolean {
  return tokens.some((token) => /^c0/.test(unquote(token)));
}

/** `SELECT pg_catalog.set_config('search_path', '', false)`, with which pg_dump starts. */
export function isSearchPathReset(tokens: readonly Token[]): boolean {
  return (
    hasKeys(tokens, 0, 'SELECT', 'PG_CATALOG', '.', 'SET_CONFIG') &&
    tokens[5]?.text === "'search_path'"
  );
}

/** Where a dump's drops end. Among them are stand-ins for views, which are created or replaced. */
function cleaningEnd(statements: readonly Tokenized[]): number {
  if (!statements.some(({ tokens }) => isSearchPathReset(tokens))) return 0;
  const first = statements.findIndex(
    ({ tokens }) => hasKeys(tokens, 0, 'CREATE') && !hasKeys(tokens, 1, 'OR', 'REPLACE', 'VIEW'),
  );
  return (
    statements
      .slice(0, Math.max(first, 0))
      .findLastIndex(({ tokens }) => hasKeys(tokens, 0, 'DROP')) + 1
  );
}
