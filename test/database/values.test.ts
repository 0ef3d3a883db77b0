import { sql } from 'kysely';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { ConstraintError, DatabaseError } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { openShop } from './shop.js';

const tart = {
  name: 'Lemon Tart',
  weight: 0.25,
  sold: true,
  size: 'large' as const,
  photo: new Uint8Array([0, 255]),
  barcode: 2n ** 62n + 1n,
  added: new Date('2024-06-01T10:00:00.123Z'),
  expires: new Date('2024-06-03T00:00:00Z'),
  labels: ['sour'],
  price: { cents: 450 },
};

test('converts every kind of value both ways', async () => {
  const db = await openShop();
  const nulls = { weight: null, photo: null, barcode: null, expires: null, labels: null };
  const bare = { ...tart, ...nulls, name: 'Bare', sold: false, price: null };
  expect(await db.itemQueries.insert(tart)).toStrictEqual({ changes: 1, lastInsertId: 1 });
  await db.itemQueries.insert(bare);
  expect(await db.itemQueries.selectAll().all()).toStrictEqual([
    { id: 1, ...tart },
    { id: 2, ...bare },
  ]);
  expect(await db.kysely.selectFrom('item').selectAll().executeTakeFirst()).toStrictEqual({
    ...tart,
    id: 1,
    sold: 1,
    added: '2024-06-01T10:00:00.123Z',
    expires: 1717372800000,
    labels: '["sour"]',
    price: 450,
  });
});

test.each([
  ['2024-06-01 10:00:00', '2024-06-01T10:00:00Z'],
  ['2024-06-01T10:00', '2024-06-01T10:00:00Z'],
  ['2024-06-01', '2024-06-01T00:00:00Z'],
  ['2024-06-01 10:00:00.123456+02:00', '2024-06-01T08:00:00.123Z'],
  ['2024-06-01 10:00:00 -0330', '2024-06-01T13:30:00Z'],
])('reads the date %s the same in every time zone', async (added, instant) => {
  const db = await openShop();
  await db.kysely.insertInto('item').values({ name: 'a', added }).execute();
  expect((await db.itemQueries.selectAll().one()).added).toEqual(new Date(instant));
});

test.each([
  ['id', '9007199254740993'],
  ['name', "x'00'"],
  ['weight', "'heavy'"],
  ['weight', '9e999'],
  ['sold', "'yes'"],
  ['size', "'huge'"],
  ['photo', "'text'"],
  ['barcode', '1.5'],
  ['added', "'June 1'"],
  ['labels', "'['"],
  ['price', '-1'],
])('names the column when %s holds %s', async (column, value) => {
  const db = await openShop();
  await db.itemQueries.insert(tart);
  await sql`PRAGMA ignore_check_constraints = ON`.execute(db.kysely);
  await sql.raw(`UPDATE item SET ${column} = ${value}`).execute(db.kysely);
  await expect(db.itemQueries.selectAll().all()).rejects.toMatchObject({
    kind: 'decode',
    message: expect.stringMatching(`^itemQueries.selectAll: .*column "${column}"`),
  });
});

test.each([{ weight: undefined }, { weight: NaN }, { expires: new Date(NaN) }, { added: 'today' }])(
  'refuses %o, which would be stored as something else',
  async (bad) => {
    const db = await openShop();
    const failure = { kind: 'parameter', statement: 'itemQueries.insert' };
    await expect(db.itemQueries.insert({ ...tart, ...bad })).rejects.toMatchObject(failure);
    expect(await db.itemQueries.selectAll().all()).toEqual([]);
  },
);

test('takes a list of any length and of any type', async () => {
  const { itemQueries } = await openShop();
  await itemQueries.insert(tart);
  const found = [{ name: tart.name }];
  const ids = Array.from({ length: 100_000 }, (_, id) => id);
  expect(await itemQueries.selectByIds({ ids: [] }).all()).toEqual([]);
  expect(await itemQueries.selectByIds({ ids }).all()).toEqual(found);
  const lists = { photos: [tart.photo], barcodes: [tart.barcode], dates: [tart.added] };
  expect(await itemQueries.selectMatching(lists).all()).toEqual(found);
  expect(await itemQueries.selectMatching({ ...lists, barcodes: [2n ** 62n] }).all()).toEqual([]);
});

test('one and oneOrNull check the number of rows', async () => {
  const { itemQueries } = await openShop();
  const query = itemQueries.selectAll();
  expect(await query.oneOrNull()).toBeNull();
  await expect(query.one()).rejects.toThrow(
    'itemQueries.selectAll: expected one row, but found 0.',
  );
  await itemQueries.replaceAll({ first: 'a', second: 'b' });
  await expect(query.oneOrNull()).rejects.toMatchObject({ kind: 'row-count' });
  expect(await itemQueries.selectById({ id: 2 }).one()).toEqual({ name: 'b' });
  expect(await itemQueries.selectById({ id: 3 }).oneOrNull()).toBeNull();
});

test('a group is one transaction, and a constraint failure is typed', async () => {
  const { itemQueries } = await openShop();
  await itemQueries.add({ name: 'old' });
  const error = await itemQueries.replaceAll({ first: 'a', second: 'a' }).catch((e) => e);
  expect(error).toBeInstanceOf(ConstraintError);
  expect(error).toBeInstanceOf(DatabaseError);
  expect(error).toMatchObject({ statement: 'itemQueries.replaceAll', constraint: 'item.name' });
  expect((await itemQueries.selectAll().one()).name).toBe('old');
  expect((await itemQueries.replaceAll({ first: 'a', second: 'b' })).changes).toBe(3);
});

test('an embedded row is null when its join misses', async () => {
  const db = await openShop();
  await db.itemQueries.replaceAll({ first: 'a', second: 'b' });
  await db.stockQueries.shelve({ item_id: 1, place: 'top' });
  expect(await db.stockQueries.selectPlaces().all()).toEqual([
    { name: 'a', shelf: { item_id: 1, place: 'top' } },
    { name: 'b', shelf: null },
  ]);
});

test("calls the app's functions with converted values", async () => {
  const db = await openShop({
    functions: {
      slugify: (text) => text.toLowerCase().replace(' ', '-'),
      is_weekend: (day) => day.getUTCDay() % 6 === 0,
    },
  });
  await db.itemQueries.insert({ ...tart, expires: tart.added });
  await db.itemQueries.add({ name: 'Salt' });
  expect(await db.itemQueries.selectSlugs().all()).toEqual([
    { slug: 'lemon-tart', weekend: true },
    { slug: 'salt', weekend: null },
  ]);
});

test('text in SQL stays text', async () => {
  const row = await (await openShop()).itemQueries.selectOddText({ n: 5 }).one();
  expect(Object.entries(row)).toEqual([
    ['__proto__', 'two\n  `lines` ${and} \\n'],
    ['half', 2],
  ]);
});

describe('openSqlite', () => {
  test('makes the folder, and switches the file to write-ahead logging', async () => {
    const db = await openShop({}, join(scratchFolder(), 'data/app.db'));
    const { rows } = await sql`PRAGMA journal_mode`.execute(db.kysely);
    expect(rows).toEqual([{ journal_mode: 'wal' }]);
  });

  test('names a file that is no database', async () => {
    const path = join(scratchFolder(), 'letter.txt');
    writeFileSync(path, 'Dear reader,'.repeat(100));
    await expect(openSqlite(path)).rejects.toThrow(`${path}: file is not a database`);
  });

  test('refuses an empty path, which SQLite would not keep', async () => {
    await expect(openSqlite('')).rejects.toThrow('needs the path of a file');
  });
});
