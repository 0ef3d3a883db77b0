import Sqlite from 'better-sqlite3';
import { asc, eq, sql } from 'drizzle-orm';
import { drizzle } from 'drizzle-orm/better-sqlite3';
import { integer, real, sqliteTable, text } from 'drizzle-orm/sqlite-core';
import { Kysely, sql as kyselySql, SqliteDialect } from 'kysely';
import { openSqlite } from 'tenon-codegen/node';
import type { KyselyTables } from '../../test/cases/database/catalog/expected/database/kysely.js';
import { schema } from '../../test/cases/database/catalog/expected/database/schema.js';
import { openDatabase, type ProductRow } from '../../test/cases/database/catalog/expected/index.js';

/** Each runs its own loop, so that a synchronous library pays for no `await`. */
export interface Contender {
  readEach(ids: readonly number[]): unknown;
  readPages(pages: number, size: number): unknown;
  insertAll(products: readonly ProductRow[]): unknown;
  run(text: string): unknown;
}

function rawDatabase(): Sqlite.Database {
  return new Sqlite(':memory:').exec(schema.create.join(';'));
}

export function raw(): Contender {
  const db = rawDatabase();
  const byId = db.prepare('SELECT * FROM product WHERE id = ?');
  const page = db.prepare('SELECT * FROM product ORDER BY id LIMIT ?');
  const insert = db.prepare('INSERT INTO product VALUES (?, ?, ?, ?, ?, ?)');
  return {
    readEach(ids) {
      for (const id of ids) byId.get(id);
    },
    readPages(pages, size) {
      for (let count = 0; count < pages; count++) page.all(size);
    },
    insertAll: db.transaction((products: readonly ProductRow[]) => {
      for (const { id, name, description, price, stock, listed } of products) {
        insert.run(id, name, description, price, stock, listed ? 1 : 0);
      }
    }),
    run: (text) => db.exec(text),
  };
}

/** The least that any library with promises and typed rows must do: no checks, locks or watchers. */
export function floor(): Contender {
  const db = rawDatabase();
  const byId = db.prepare<[number], unknown[]>('SELECT * FROM product WHERE id = ?').raw();
  const page = db.prepare<[number], unknown[]>('SELECT * FROM product ORDER BY id LIMIT ?').raw();
  const insert = db.prepare('INSERT INTO product VALUES (?, ?, ?, ?, ?, ?)');
  const toRow = (row: unknown[] = []): object => ({
    id: row[0],
    name: row[1],
    description: row[2],
    price: row[3],
    stock: row[4],
    listed: row[5] !== 0,
  });
  return {
    async readEach(ids) {
      for (const id of ids) await Promise.resolve(toRow(byId.get(id)));
    },
    async readPages(pages, size) {
      for (let count = 0; count < pages; count++) await Promise.resolve(page.all(size).map(toRow));
    },
    async insertAll(products) {
      db.exec('BEGIN');
      for (const { id, name, description, price, stock, listed } of products)
        await Promise.resolve(insert.run(id, name, description, price, stock, listed ? 1 : 0));
      db.exec('COMMIT');
    },
    run: (text) => db.exec(text),
  };
}

export async function tenon(): Promise<Contender> {
  const db = await openDatabase(await openSqlite(':memory:', { engine: 'better-sqlite3' }));
  return {
    async readEach(ids) {
      for (const id of ids) await db.productQueries.selectById({ id }).one();
    },
    async readPages(pages, limit) {
      for (let count = 0; count < pages; count++)
        await db.productQueries.selectPage({ limit }).all();
    },
    insertAll: (products) =>
      db.transaction(async (tx) => {
        for (const product of products) await tx.productQueries.insert(product);
      }),
    run: (text) => kyselySql.raw(text).execute(db.kysely),
  };
}

export function preparedDrizzle(): Contender {
  const db = drizzle(rawDatabase());
  const table = sqliteTable('product', {
    id: integer().primaryKey(),
    name: text().notNull(),
    description: text(),
    price: real().notNull(),
    stock: integer().notNull(),
    listed: integer({ mode: 'boolean' }).notNull(),
  });
  const slot = sql.placeholder;
  const byId = db
    .select()
    .from(table)
    .where(eq(table.id, slot('id')))
    .prepare();
  const page = db.select().from(table).orderBy(asc(table.id)).limit(slot('size')).prepare();
  const insert = db
    .insert(table)
    .values({
      id: slot('id'),
      name: slot('name'),
      description: slot('description'),
      price: slot('price'),
      stock: slot('stock'),
      listed: slot('listed'),
    })
    .prepare();
  return {
    readEach(ids) {
      for (const id of ids) byId.get({ id });
    },
    readPages(pages, size) {
      for (let count = 0; count < pages; count++) page.all({ size });
    },
    insertAll: (products) =>
      db.transaction(() => {
        for (const product of products) insert.run({ ...product });
      }),
    run: (text) => db.run(sql.raw(text)),
  };
}

export function kysely(): Contender {
  const db = new Kysely<KyselyTables>({ dialect: new SqliteDialect({ database: rawDatabase() }) });
  const all = db.selectFrom('product').selectAll();
  return {
    async readEach(ids) {
      for (const id of ids) await all.where('id', '=', id).executeTakeFirst();
    },
    async readPages(pages, size) {
      for (let count = 0; count < pages; count++) await all.orderBy('id').limit(size).execute();
    },
    insertAll: (products) =>
      db.transaction().execute(async (trx) => {
        for (const product of products) {
          await trx
            .insertInto('product')
            .values({ ...product, listed: Number(product.listed) })
            .execute();
        }
      }),
    run: (text) => kyselySql.raw(text).execute(db),
  };
}
