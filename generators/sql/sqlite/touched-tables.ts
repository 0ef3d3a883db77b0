import { compareText } from '../../ir/names.js';
import { codeTokens, type Token } from '../text/tokenize.js';
import { foldCase, isName, unquote } from '../text/tokens.js';
import type { Catalog } from './catalog.js';

/** The user's tables among the names, sorted: no views, and none of SQLite's own. */
export function baseTables(names: Iterable<string>, { tables }: Catalog): string[] {
  const found = [...names].flatMap((name) => tables.get(foldCase(name)) ?? []);
  return [...new Set(found.filter(({ kind }) => kind !== 'view').map(({ name }) => name))].sort(
    compareText,
  );
}

/** The base tables that a statement reads: those that the authorizer names, and those it misses. */
export function tablesRead(
  authorized: ReadonlySet<string>,
  tokens: readonly Token[],
  catalog: Catalog,
): string[] {
  const read = new Set([...authorized].map(foldCase));
  const seen = new Set<string>();
  const scan = (own: readonly Token[], sharesColumns: boolean): void => {
    // SQLite does not report a table to the authorizer if its only columns in use are those of
    // USING.
    const isBlind = sharesColumns || own.some(({ key }) => key === 'USING' || key === 'NATURAL');
    for (const name of own.filter(isName).map((token) => foldCase(unquote(token)))) {
      const table = catalog.tables.get(name);
      if (table !== undefined && isBlind) read.add(name);
      if (table?.kind !== 'view' || seen.has(`${isBlind} ${name}`)) continue;
      seen.add(`${isBlind} ${name}`);
      scan(codeTokens(table.sql), isBlind);
    }
  };
  scan(tokens, false);
  // A virtual table may take its rows from another table. The loop also visits what it adds.
  for (const name of read) {
    const { module, options, columns = [] } = catalog.tables.get(name)?.virtual ?? {};
    const source =
      module === 'fts5vocab' || module === 'fts4aux'
        ? columns.map((column) => unquote(column.name))
        : [options?.get('content') ?? ''];
    for (const other of source.map(foldCase)) {
      const table = catalog.tables.get(other);
      if (table?.kind === 'view') scan(codeTokens(table.sql), true);
      else if (table !== undefined) read.add(other);
    }
  }
  return baseTables(read, catalog);
}
