import { sql } from 'kysely';
import type { ReadQuery } from 'tenon-codegen/runtime';
import { expect, test } from 'vitest';
import { openShop, pause } from './shop.js';

function watched<Row>(query: ReadQuery<Row>, show: (row: Row) => unknown) {
  const seen: unknown[] = [];
  const stop = query.watch(
    (rows) => seen.push(rows.map(show).join()),
    (error) => seen.push(error.name),
  );
  return { seen, stop };
}

test('emits the present state first, then each commit, until it is stopped', async () => {
  const { itemQueries } = await openShop();
  const { seen, stop } = watched(itemQueries.selectAll(), ({ name }) => name);
  for (const name of ['a', 'b', 'c']) await itemQueries.add({ name });
  await pause();
  void itemQueries.add({ name: 'd' });
  stop();
  await pause();
  expect(seen).toEqual(['', 'a', 'a,b', 'a,b,c']);
});

test.each(['statement', 'kysely', 'raw SQL'])(
  'follows a %s through a cascade, a trigger and a view',
  async (route) => {
    const db = await openShop();
    await db.itemQueries.add({ name: 'a' });
    await db.stockQueries.shelve({ item_id: 1, place: 'top' });
    const { seen } = watched(db.stockQueries.selectFree(), ({ place }) => place);
    if (route === 'statement') await db.itemQueries.remove({ id: 1 });
    else if (route === 'kysely') await db.kysely.deleteFrom('item as gone').execute();
    else await sql`WITH one AS (SELECT 1) DELETE FROM item WHERE id IN one`.execute(db.kysely);
    await pause();
    expect(seen).toEqual(['', 'top']);
  },
);

test('does not read again for a table that it does not read', async () => {
  let reads = 0;
  const db = await openShop({ functions: { slugify: () => `${++reads}`, is_weekend: () => true } });
  await db.itemQueries.add({ name: 'a' });
  const { seen } = watched(db.itemQueries.selectSlugs(), ({ slug }) => slug);
  await db.stockQueries.shelve({ item_id: 1, place: 'top' });
  await db.kysely.deleteFrom('shelf').execute();
  await db.kysely.selectFrom('item').selectAll().execute();
  await pause();
  expect(seen).toEqual(['1']);
});

test('goes on after an error', async () => {
  const db = await openShop();
  const { seen } = watched(db.itemQueries.selectAll(), ({ name }) => name);
  await db.kysely.insertInto('item').values({ name: 'a', added: 'never' }).execute();
  await pause();
  await db.itemQueries.remove({ id: 1 });
  await pause();
  expect(seen).toEqual(['', 'DatabaseError', '']);
});

test('started inside a transaction, it shows only what is committed', async () => {
  const db = await openShop({ stallTimeoutMs: 10 });
  let seen: unknown[] = [];
  await Promise.allSettled([
    db.transaction(async (tx) => {
      await tx.itemQueries.add({ name: 'undone' });
      ({ seen } = watched(tx.itemQueries.selectAll(), ({ name }) => name));
      await pause(60);
      throw new Error('stop');
    }),
  ]);
  await db.itemQueries.add({ name: 'kept' });
  await pause();
  expect(seen).toEqual(['', 'kept']);
});

test('a listener may write, and closing ends the watch quietly', async () => {
  const db = await openShop();
  const seen: unknown[] = [];
  db.itemQueries.selectAll().watch(
    (rows) => seen.push(rows.length) < 3 && void db.itemQueries.add({ name: `${rows.length}` }),
    (error) => seen.push(error),
  );
  await pause();
  void db.itemQueries.add({ name: 'last' });
  await db.close();
  await pause();
  expect(seen).toEqual([0, 1, 2]);
});
