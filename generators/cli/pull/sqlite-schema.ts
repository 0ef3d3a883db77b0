import {
  DummyDriver,
  Kysely,
  sql,
  SqliteAdapter,
  SqliteIntrospector as Tables,
  SqliteQueryCompiler,
  type CompiledQuery,
} from 'kysely';
import { SqliteIntrospector } from 'kysely-codegen';
import { openSqlite } from 'tenon-codegen/node';
import type { Driver } from 'tenon-codegen/runtime';
import type { IsWanted } from './undeclared.js';

/**
 * kysely-codegen finds the tables and views. SQLite keeps the statement that made each, which has
 * the keys, checks and generated columns that no introspection gives, so that is what is written.
 */
export async function sqliteSchema(file: string, isWanted: IsWanted): Promise<string[]> {
  const driver = await openSqlite(file, { wal: false });
  try {
    const db = kyselyOn(driver);
    // kysely-codegen names the CommonJS twin of this class.
    const { tables } = await new SqliteIntrospector().introspect({ db: db as never });
    const names = new Set(
      tables.map(({ name }) => name).filter((name) => isWanted(undefined, name)),
    );
    const { rows } = await sql<{ owner: string; text: string }>`
      SELECT tbl_name AS owner, sql AS text FROM sqlite_master
      WHERE sql IS NOT NULL AND tbl_name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow')
      ORDER BY type <> 'table', type = 'trigger', rowid
    `.execute(db);
    // A statement may end in a comment.
    return rows
      .filter(({ owner }) => names.has(owner))
      .map(({ text }) => (/--.*$/.test(text) ? `${text}\n;` : `${text};`));
  } finally {
    await driver.close();
  }
}

function kyselyOn(driver: Driver): Kysely<unknown> {
  async function executeQuery(query: CompiledQuery): Promise<object> {
    const { columns, rows } = await driver.execute({ sql: query.sql, once: true }, [
      ...query.parameters,
    ]);
    return {
      rows: rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]]))),
    };
  }
  return new Kysely({
    dialect: {
      createAdapter: () => new SqliteAdapter(),
      createDriver: () =>
        Object.assign(new DummyDriver(), { acquireConnection: async () => ({ executeQuery }) }),
      createIntrospector: (db) => new Tables(db),
      createQueryCompiler: () => new SqliteQueryCompiler(),
    },
  });
}
