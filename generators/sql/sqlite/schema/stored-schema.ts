import type { ForeignKey, Table } from '../../../ir/database.js';
import { compareText } from '../../../ir/names.js';
import { readDefinition, type Definition } from '../../text/definition.js';
import { codeTokens } from '../../text/tokenize.js';
import { foldCase, quoteName } from '../../text/tokens.js';
import type { Engine } from '../engine.js';

/** A table or view, as SQLite describes it. */
export interface StoredTable {
  readonly name: string;
  readonly kind: Table['kind'];
  readonly sql: string;
  readonly hasRowid: boolean;
  readonly hasTriggers: boolean;
  /** A virtual table's module and arguments. */
  readonly virtual: Definition | undefined;
}

export interface StoredColumn {
  readonly name: string;
  readonly declaredType: string;
  readonly notNull: boolean;
  readonly defaultSql: string | undefined;
  /** Its place in the primary key, from 1; 0 when it has none. */
  readonly keyPosition: number;
  readonly hidden: boolean;
  readonly generated: boolean;
}

export interface StoredKeys {
  readonly primaryKey: readonly string[];
  /** The column that is another name for the rowid. */
  readonly rowidAlias: string | undefined;
  readonly uniqueKeys: readonly (readonly string[])[];
}

const ON_DELETE = ['restrict', 'cascade', 'set null', 'set default'] as const;

/** The user's tables and views, sorted, by folded name. */
export function storedTables(engine: Engine): Map<string, StoredTable> {
  const objects = engine.rows(
    'SELECT * FROM sqlite_schema UNION ALL SELECT * FROM sqlite_temp_schema',
  );
  const ofType = (...types: string[]): typeof objects =>
    objects.filter(({ type }) => types.includes(`${type}`));
  const triggered = new Set(ofType('trigger').map(({ tbl_name }) => foldCase(`${tbl_name}`)));
  const listed = new Map(engine.rows('PRAGMA table_list').map((row) => [row.name, row]));
  const tables = ofType('table', 'view').flatMap(({ name, sql }): StoredTable[] => {
    const { type, wr } = listed.get(name) ?? {};
    if ((type !== 'table' && type !== 'view' && type !== 'virtual') || /^sqlite_/i.test(`${name}`))
      return [];
    const hasTriggers = triggered.has(foldCase(`${name}`));
    const virtual = type === 'virtual' ? readDefinition(codeTokens(`${sql}`)) : undefined;
    return [
      {
        name: `${name}`,
        kind: type,
        sql: `${sql}`,
        hasRowid: type !== 'view' && wr === 0,
        hasTriggers,
        virtual,
      },
    ];
  });
  tables.sort((a, b) => compareText(a.name, b.name));
  return new Map(tables.map((table) => [foldCase(table.name), table]));
}

/** The columns of a table, view or table-valued function. Empty if it is unknown or broken. */
export function storedColumns(engine: Engine, table: string): StoredColumn[] {
  return engine.tryRows(`PRAGMA table_xinfo(${quoteName(table)})`).map((row) => ({
    name: `${row.name}`,
    declaredType: `${row.type}`,
    notNull: row.notnull === 1,
    defaultSql: typeof row.dflt_value === 'string' ? row.dflt_value : undefined,
    keyPosition: Number(row.pk),
    hidden: row.hidden === 1,
    generated: Number(row.hidden) > 1,
  }));
}

export function primaryKeyOf(columns: readonly StoredColumn[]): string[] {
  return columns
    .filter(({ keyPosition }) => keyPosition > 0)
    .sort((a, b) => a.keyPosition - b.keyPosition)
    .map(({ name }) => name);
}

export function storedKeys(
  engine: Engine,
  table: StoredTable,
  columns: readonly StoredColumn[],
): StoredKeys {
  const primaryKey = primaryKeyOf(columns);
  const indexes = engine.rows(`PRAGMA index_list(${quoteName(table.name)})`).reverse();
  const uniqueKeys = indexes
    .filter(({ unique, partial, origin }) => unique === 1 && partial === 0 && origin !== 'pk')
    .map((index) =>
      engine.rows(`PRAGMA index_info(${quoteName(`${index.name}`)})`).map(({ name }) => name),
    )
    .filter((names): names is string[] => names.every((name) => typeof name === 'string'));
  // Any other primary key has an index of its own, and in SQLite may even be NULL.
  const isRowid =
    table.kind === 'table' && table.hasRowid && !indexes.some(({ origin }) => origin === 'pk');
  return { primaryKey, rowidAlias: isRowid ? primaryKey[0] : undefined, uniqueKeys };
}

/** A partial index counts only if it leaves out nothing but nulls. */
export function indexedColumns(engine: Engine, table: string): string[] {
  const sql = `SELECT part.name FROM pragma_index_list(?1) list
    JOIN pragma_index_info(list.name) part LEFT JOIN sqlite_schema own ON own.name = list.name
    WHERE seqno = 0 AND part.name NOT NULL AND (NOT partial OR own.sql LIKE '%NOT NULL')
    UNION SELECT name FROM pragma_table_info(?1) WHERE pk = 1`;
  return engine.rows(sql, table).map(({ name }) => `${name}`);
}

export interface StoredForeignKey extends ForeignKey {
  /** A change to the parent can rewrite the child's columns. */
  readonly rewrites: boolean;
}

/**
 * A table's foreign keys. The parent's table and column names are spelt as the parent declares
 * them.
 */
export function storedForeignKeys(
  engine: Engine,
  table: string,
  tables: ReadonlyMap<string, StoredTable>,
): StoredForeignKey[] {
  const rows = engine.rows(`PRAGMA foreign_key_list(${quoteName(table)})`);
  return rows
    .filter(({ seq }) => seq === 0)
    .reverse()
    .map((first) => {
      const parts = rows.filter(({ id }) => id === first.id);
      const parent = tables.get(foldCase(`${first.table}`))?.name ?? `${first.table}`;
      const theirs = storedColumns(engine, parent);
      const spelt = (name: string): string =>
        theirs.find((one) => foldCase(one.name) === foldCase(name))?.name ?? name;
      return {
        columns: parts.map(({ from }) => `${from}`),
        table: parent,
        references:
          first.to === null ? primaryKeyOf(theirs) : parts.map(({ to }) => spelt(`${to}`)),
        onDelete:
          ON_DELETE.find((action) => action === `${first.on_delete}`.toLowerCase()) ?? 'no action',
        rewrites: /SET/.test(`${first.on_delete}`) || /SET|CASCADE/.test(`${first.on_update}`),
      };
    });
}
