import { openPostgres } from 'tenon-codegen/postgres';
import { beforeAll, describe, expect, test } from 'vitest';
import { openDatabase } from '../cases/postgres/library/expected/index.js';
import { engines } from './servers.js';

const BOOK = {
  title: "It's",
  genres: ["children's", null],
  copiesSold: 2n ** 63n - 1n,
  price: '12345678901234567890.0123456789',
  cover: new Uint8Array([0, 255]),
  facts: [{ pages: 3 }],
  extra: 'only text',
  labels: new Set(['a', 'b']),
  serial: 'zz',
  addedAt: new Date('1969-12-31T23:59:59.999Z'),
  printedOn: new Date('2024-02-29'),
  terminals: [[127, 0, 0, 1], null],
};

describe.each(engines)('%s', (_, empty) => {
  let db, id;

  beforeAll(async () => {
    db = await openDatabase(await openPostgres(await empty()));
    [{ id }] = await db.bookQueries.insert(BOOK);
    return () => db.close();
  });

  test('every value comes back as it went in', async () => {
    const full = { ...BOOK, title: 'Full' };
    expect(await db.bookQueries.insert(full)).toStrictEqual([{ id: id + 1, ...full }]);
    const nulls = Object.fromEntries(Object.keys(BOOK).map((key) => [key, null]));
    const bare = { ...nulls, title: 'Bare', genres: [], addedAt: BOOK.addedAt };
    expect(await db.bookQueries.insert(bare)).toMatchObject([bare]);
  });

  test('arrays of any length write and select rows', async () => {
    const title = Array.from({ length: 2000 }, (_, index) => `Part ${index}`);
    const rows = await db.bookQueries.insertMany({ title, price: ['1.5', null] });
    const ids = [id, ...rows.map((row) => row.id)];
    const select = (ids, genre) => db.bookQueries.selectByIds({ ids, genre }).all();
    expect(await select(ids, null)).toHaveLength(2001);
    expect(await select(ids, "children's")).toEqual([{ title: BOOK.title }]);
    expect(await select([], null)).toEqual([]);
  });

  test("a watcher sees what a function's trigger writes, and an embed is null on a miss", async () => {
    const loan = async () => (await db.bookQueries.selectWithLoan({ id }).one()).loan;
    let lines;
    const stop = db.deskQueries.selectLog().watch((rows) => (lines = rows.map(({ line }) => line)));
    await expect.poll(() => lines, { timeout: 20_000 }).toEqual(['Opened']);
    expect(await loan()).toBeNull();
    await db.deskQueries.lend({ book: BigInt(id), due: '2030-01-01' });
    expect(await loan()).toEqual({ bookId: id, due: '2030-01-01' });
    await expect
      .poll(() => lines, { timeout: 20_000 })
      .toEqual(['Lent until 2030-01-01', 'Opened']);
    await db.kysely.deleteFrom('desk.log').execute();
    await expect.poll(() => lines, { timeout: 20_000 }).toEqual([]);
    stop();
  });

  test('a broken constraint names its statement, and Kysely gets stored values', async () => {
    await expect(db.bookQueries.insert(BOOK)).rejects.toMatchObject({
      kind: 'unique',
      statement: 'bookQueries.insert',
      constraint: 'book_title_key',
    });
    const stored = db.kysely.selectFrom('book').select(['facts', 'serial']).where('id', '=', id);
    expect(await stored.execute()).toEqual([{ facts: BOOK.facts, serial: 1295n }]);
  });
});
