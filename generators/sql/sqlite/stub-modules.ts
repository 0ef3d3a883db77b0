import type { Sqlite3Static } from '@sqlite.org/sqlite-wasm';
import { readDefinition } from '../text/definition.js';
import { codeTokens } from '../text/tokenize.js';
import { quoteName, unquote } from '../text/tokens.js';

/** Modules that apps have and the WASM build lacks. */
const MODULES = ['fts3', 'fts4', 'fts4aux', 'fts3tokenize'];
const IDLE_METHODS = ['xBestIndex', 'xFilter', 'xNext', 'xColumn', 'xRowid', 'xUpdate', 'xRename'];

/**
 * Returns a function that registers stubs of those modules on a connection. Their tables have the
 * right columns and accept every statement, but hold no rows.
 */
export function stubModules(sqlite: Sqlite3Static): (connection: number) => void {
  const { capi, wasm, vtab } = sqlite;
  const connect =
    () =>
    (db: number, _: number, count: number, argv: number, out: number): number => {
      const [module = '', , table = '', ...rest] = (wasm.cArgvToJs(count, argv) ?? []).map(String);
      const code = capi.sqlite3_declare_vtab(db, declaration(module.toLowerCase(), table, rest));
      if (code === 0) vtab.xVtab.create(out);
      return code;
    };
  const disconnect = (table: number): number => (vtab.xVtab.dispose(table), 0);
  const module = new capi.sqlite3_module();
  module.installMethods({
    // If `xCreate` and `xConnect` were the same function, SQLite would also create a table named
    // after the module.
    xCreate: connect(),
    xConnect: connect(),
    xDisconnect: disconnect,
    xDestroy: disconnect,
    xOpen: (_: number, out: number) => (vtab.xCursor.create(out), 0),
    xClose: (cursor: number) => (vtab.xCursor.dispose(cursor), 0),
    xEof: () => 1,
    // Each needs a function of its own, since their C signatures differ.
    ...Object.fromEntries(IDLE_METHODS.map((name) => [name, () => 0])),
  });
  return (connection) => {
    for (const name of MODULES) capi.sqlite3_create_module(connection, name, module, 0);
  };
}

function declaration(module: string, table: string, parameters: readonly string[]): string {
  if (module === 'fts4aux') {
    return 'CREATE TABLE x(term, col, documents, occurrences, languageid HIDDEN)';
  }
  if (module === 'fts3tokenize') return 'CREATE TABLE x(input, token, start, end, position)';
  const sql = `CREATE VIRTUAL TABLE x USING ${module}(${parameters.join(', ')})`;
  const definition = readDefinition(codeTokens(sql));
  const names = definition?.columns.map(({ name }) => quoteName(unquote(name))) ?? [];
  const hidden = [table, 'docid', definition?.options.get('languageid') ?? '__langid'];
  const columns = [
    ...(names.length === 0 ? ['content'] : names),
    ...hidden.map((name) => `${quoteName(name)} HIDDEN`),
  ];
  return `CREATE TABLE x(${columns.join(', ')})`;
}
