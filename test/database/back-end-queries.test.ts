import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { openPostgres } from 'tenon-codegen/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { engines } from '../postgres/servers.js';
import { compileErrors } from '../support/compile.js';
import { generateProject, scratchFolder, writeFiles } from '../support/project.js';

const SHARED = `
CREATE TABLE author (id integer PRIMARY KEY, full_name text NOT NULL);

-- name: addAuthor
INSERT INTO author VALUES (:id, :fullName);

-- name: addBook
INSERT INTO book (id, author_id, title, published_at, in_print, copies)
VALUES (:id, :authorId, :title, :publishedAt, :inPrint, :copies) RETURNING id;

-- name: page
-- @order sort: title, b.published_at
SELECT b.id, title FROM book b ORDER BY :sort, b.id LIMIT :limit;

-- name: authors
-- @order sort: id, full_name
SELECT * FROM author ORDER BY :sort;

-- name: byIds
SELECT id FROM book WHERE :ids IS NULL OR id IN :ids ORDER BY id;

-- name: byPairs
SELECT id FROM book WHERE id > :after AND (:pairs IS NULL OR (title, published_at) IN :pairs) AND id < :before ORDER BY id;

-- name: exceptPairs
SELECT id FROM book WHERE (author_id, copies) NOT IN :pairs ORDER BY id;

-- name: numbers
WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < :last) SELECT i FROM n;
`;
const SQL = {
  sqlite: `${SHARED}
    CREATE TABLE book (id integer PRIMARY KEY, author_id integer NOT NULL REFERENCES author, title text NOT NULL,
      published_at INTEGER AS Date NOT NULL, in_print BOOLEAN NOT NULL, copies INTEGER AS bigint NOT NULL);
    -- name: shelves
    SELECT a.id, json_group_array(json_object('title', b.title, 'at', b.published_at, 'live', b.in_print, 'copies', b.copies) ORDER BY b.id)
      FILTER (WHERE b.id IS NOT NULL) AS books
    FROM author a LEFT JOIN book b ON b.author_id = a.id GROUP BY a.id ORDER BY a.id;
    -- name: nested
    WITH t AS MATERIALIZED (SELECT json_group_object(title, copies) AS byTitle FROM book)
    SELECT json_object('all', byTitle, 'pair', json_array(1.5, NULL), 'raw', json('{"a":[1.0]}')) AS value FROM t;`,
  postgres: `${SHARED}
    CREATE TYPE mood AS ENUM ('calm', 'wild');
    CREATE TABLE book (id integer PRIMARY KEY, author_id integer NOT NULL REFERENCES author, title text NOT NULL,
      published_at timestamptz NOT NULL, in_print boolean NOT NULL, copies bigint NOT NULL);
    CREATE TABLE event (at timestamptz NOT NULL, exact timestamp AS string NOT NULL);
    INSERT INTO event SELECT t, t FROM unnest('{2024-01-01 00:00:00.000100+00,2024-01-01 00:00:00.000200+00}'::timestamptz[]) t;
    -- name: shelves
    SELECT a.id, coalesce(json_agg(json_build_object('title', b.title, 'at', b.published_at, 'live', b.in_print, 'copies', b.copies) ORDER BY b.id)
      FILTER (WHERE b.id IS NOT NULL), '[]') AS books
    FROM author a LEFT JOIN book b ON b.author_id = a.id GROUP BY a.id ORDER BY a.id;
    -- name: nested
    SELECT jsonb_build_object('all', jsonb_object_agg(title, copies), 'pair', json_build_array(1.5::float8, NULL), 'raw', '{"a":[1.0]}'::jsonb) AS value FROM book;
    -- name: wholeRows
    SELECT to_jsonb(a) AS author, to_json(t.*) AS total, ARRAY[json_build_object('n', 1.10)] AS list FROM author a
    LEFT JOIN (SELECT author_id, sum(copies) AS sum, 'wild'::mood AS mood, '\\x01ff'::bytea AS bytes, array_agg(copies ORDER BY id) AS each FROM book GROUP BY 1) t ON t.author_id = a.id ORDER BY a.id;
    -- name: eventsAfter
    SELECT * FROM event WHERE at > :at ORDER BY at;
    -- name: eventsAfterText
    SELECT exact FROM event WHERE exact > :exact;
    -- name: setTenant
    SELECT set_config('app.tenant', :tenant, true);
    -- name: tenant
    SELECT current_setting('app.tenant', true) AS tenant;`,
};
const USAGE = `
import { expectTypeOf } from 'vitest';
import { typedKysely, type Database } from './generated/index.js';
declare const db: Database;
expectTypeOf((await db.queries.shelves().one()).books).toEqualTypeOf<{ title: string; at: Date; live: boolean; copies: bigint }[]>();
expectTypeOf(db.queries.page).parameter(0).toEqualTypeOf<{ sort: 'title' | '-title' | 'publishedAt' | '-publishedAt'; limit: number }>();
expectTypeOf(db.queries.byPairs).parameter(0).toHaveProperty('pairs').toEqualTypeOf<readonly (readonly [string, Date])[] | null>();
expectTypeOf(await typedKysely(db).selectFrom('book').select('publishedAt').execute()).toEqualTypeOf<{ publishedAt: Date }[]>();
`;

const projects = {};
function project(dialect) {
  const sql = { dialect, camelCase: true, typedJson: true, typedKysely: true };
  return (projects[dialect] ??= generateProject({ 'sql/query.sql': SQL[dialect] }, { sql }));
}

const HUGE = 9007199254740993n;
const [EARLY, LATE] = [new Date('2020-01-01T00:00:00Z'), new Date('2024-01-01T00:00:00Z')];
const ids = (rows) => rows.map(({ id }) => id);

const subjects = [
  ['SQLite in memory', 'sqlite', () => openSqlite(':memory:')],
  ['a SQLite file', 'sqlite', () => openSqlite(join(scratchFolder(), 'app.db'))],
  ...engines.map(([name, empty]) => [name, 'postgres', async () => openPostgres(await empty())]),
];

test.each(['sqlite', 'postgres'])('%s: the generated types are exact', async (dialect) => {
  const { root, report } = await project(dialect);
  expect(report).toBe('');
  const enums =
    "import type { Mood } from './generated/index.js'; expectTypeOf<Mood>().toEqualTypeOf<'calm' | 'wild'>();";
  writeFiles(root, { 'usage.ts': USAGE + (dialect === 'postgres' ? enums : '') });
  expect(compileErrors([join(root, 'generated'), join(root, 'usage.ts')])).toBe('');
});

describe.each(subjects)('%s', (_, dialect, driver) => {
  async function open() {
    const { openDatabase, typedKysely } = await (await project(dialect)).load();
    const db = await openDatabase(await driver());
    onTestFinished(() => db.close());
    const { queries } = db;
    const authors = await queries.addAuthor.many([
      { id: 1, fullName: 'Zola' },
      { id: 2, fullName: 'Eco' },
    ]);
    const books = await queries.addBook.many([
      { id: 1, authorId: 1, title: 'Nana', publishedAt: EARLY, inPrint: true, copies: HUGE },
      { id: 2, authorId: 1, title: 'Germinal', publishedAt: LATE, inPrint: false, copies: 2n },
    ]);
    expect([authors.changes, ids(books)]).toEqual([2, [1, 2]]);
    return { db, queries, typedKysely };
  }

  test('`many` writes all of its items or none', async () => {
    const { queries } = await open();
    const failing = queries.addAuthor.many([
      { id: 3, fullName: 'New' },
      { id: 1, fullName: 'Again' },
    ]);
    await expect(failing).rejects.toMatchObject({ kind: 'unique' });
    expect(ids(await queries.authors({ sort: '-id' }).all())).toEqual([2, 1]);
    expect(await queries.addBook.many([])).toEqual([]);
  });

  test('the caller chooses among the declared sort keys, and no others', async () => {
    const { queries } = await open();
    const page = async (sort) => ids(await queries.page({ sort, limit: 5 }).all());
    expect(await Promise.all(['title', '-title', 'publishedAt', '-publishedAt'].map(page))).toEqual(
      [
        [2, 1],
        [1, 2],
        [1, 2],
        [2, 1],
      ],
    );
    for (const sort of ['id; --', 'constructor', undefined])
      await expect(page(sort)).rejects.toMatchObject({ kind: 'parameter' });
  });

  test('a list may be optional, and may be of rows', async () => {
    const { queries } = await open();
    const byIds = async (list) => ids(await queries.byIds({ ids: list }).all());
    expect([await byIds(null), await byIds([]), await byIds([2])]).toEqual([[1, 2], [], [2]]);
    const byPairs = async (pairs) =>
      ids(await queries.byPairs({ after: 0, pairs, before: 9 }).all());
    expect([
      await byPairs(null),
      await byPairs([]),
      await byPairs([
        ['Nana', LATE],
        ['Germinal', LATE],
      ]),
    ]).toEqual([[1, 2], [], [2]]);
    expect(
      ids(
        await queries
          .exceptPairs({
            pairs: [
              [1, HUGE],
              [1, HUGE - 1n],
            ],
          })
          .all(),
      ),
    ).toEqual([2]);
  });

  test('JSON built in SQL comes converted, with every digit', async () => {
    const { queries } = await open();
    expect(await queries.shelves().all()).toEqual([
      {
        id: 1,
        books: [
          { title: 'Nana', at: EARLY, live: true, copies: HUGE },
          { title: 'Germinal', at: LATE, live: false, copies: 2n },
        ],
      },
      { id: 2, books: [] },
    ]);
    expect((await queries.nested().one()).value).toEqual({
      all: { Nana: HUGE, Germinal: 2n },
      pair: [1.5, null],
      raw: { a: [1] },
    });
  });

  test('a cursor reads only as far as it is asked, and lets other calls run', async () => {
    const { db, queries } = await open();
    async function count(on, last, stopAt) {
      let seen = 0;
      for await (const { i } of on.queries.numbers({ last }).iterate()) {
        expect(i).toBe(++seen);
        if (i === 600)
          await on.transaction((tx) => tx.queries.addAuthor({ id: last, fullName: 'x' }));
        if (i === stopAt) break;
      }
      return seen;
    }
    expect(await count(db, 1500)).toBe(1500);
    // Reading all of these first would never end.
    expect(await db.transaction((tx) => count(tx, 2_000_000_000, 700))).toBe(700);
    expect(await queries.authors({ sort: 'id' }).all()).toHaveLength(4);
  });

  test('a read-only transaction refuses writes, and leaves the database writable', async () => {
    const { db, queries } = await open();
    const write = (on) => on.queries.addAuthor({ id: 3, fullName: 'x' });
    await expect(db.transaction(write, { readOnly: true })).rejects.toThrow(/read-?only/);
    await db.transaction(
      async (tx) => {
        await expect(tx.transaction(write, { readOnly: true })).rejects.toThrow(/read-?only/);
        await write(tx);
      },
      { isolation: 'serializable' },
    );
    expect(await queries.authors({ sort: 'id' }).all()).toHaveLength(3);
  });

  test('typedKysely has the keys and the values of the statements', async () => {
    const { db, typedKysely } = await open();
    const kysely = typedKysely(db);
    const book = {
      id: 3,
      authorId: 2,
      title: 'Baudolino',
      publishedAt: new Date(5),
      inPrint: true,
      copies: 7n,
    };
    expect(await kysely.insertInto('book').values(book).returningAll().execute()).toEqual([book]);
    await kysely
      .insertInto('book')
      .values([book])
      .onConflict((on) =>
        on
          .column('id')
          .doUpdateSet((eb) => ({ publishedAt: eb.ref('excluded.publishedAt'), inPrint: false })),
      )
      .execute();
    await db.transaction((tx) =>
      typedKysely(tx)
        .updateTable('book')
        .set({ publishedAt: LATE })
        .where('publishedAt', 'in', [new Date(5)])
        .execute(),
    );
    const rows = await kysely
      .with('recent', (qb) =>
        qb
          .selectFrom('book')
          .selectAll()
          .where((eb) => eb.between('publishedAt', new Date(EARLY.getTime() + 1), LATE)),
      )
      .selectFrom('author as a')
      .innerJoin('recent', 'recent.authorId', 'a.id')
      .select((eb) => [
        'fullName',
        'recent.inPrint as live',
        eb
          .selectFrom('book')
          .whereRef('authorId', '=', 'a.id')
          .select((inner) => inner.fn.min('publishedAt').as('x'))
          .as('firstAt'),
      ])
      .orderBy('fullName')
      .execute();
    expect(rows).toEqual([
      { fullName: 'Eco', live: false, firstAt: LATE },
      { fullName: 'Zola', live: false, firstAt: EARLY },
    ]);
  });

  if (dialect !== 'postgres') return;

  test('a whole row becomes an object, with the types that PostgreSQL gives its columns', async () => {
    const { queries } = await open();
    const total = {
      authorId: 1,
      sum: String(HUGE + 2n),
      mood: 'wild',
      bytes: new Uint8Array([1, 255]),
      each: [HUGE, 2n],
    };
    expect(await queries.wholeRows().all()).toEqual([
      { author: { id: 1, fullName: 'Zola' }, total, list: [{ n: '1.10' }] },
      { author: { id: 2, fullName: 'Eco' }, total: null, list: [{ n: '1.10' }] },
    ]);
  });

  test('paging by a timestamp repeats no row', async () => {
    const { queries } = await open();
    const [first, second] = await queries.eventsAfter({ at: EARLY }).all();
    expect(await queries.eventsAfter({ at: first.at }).all()).toEqual([second]);
    expect(first.exact).toMatch(/:00\.000100Z$/);
    expect(await queries.eventsAfterText({ exact: first.exact }).all()).toEqual([
      { exact: second.exact },
    ]);
  });

  test('a SELECT with an effect runs when it is awaited, and can still be read', async () => {
    const { db } = await open();
    await db.transaction(async ({ queries }) => {
      await queries.setTenant({ tenant: 'a' });
      expect(await queries.tenant().one()).toEqual({ tenant: 'a' });
      expect(await queries.setTenant({ tenant: 'b' }).one()).toEqual({ setConfig: 'b' });
    });
  });
});

test.each([
  ['SELECT * FROM t ORDER BY :sort', 'sql/constant-order'],
  ['SELECT * FROM t ORDER BY id, ? DESC', 'sql/constant-order'],
  ['-- @order sort: id, nope\nSELECT * FROM t ORDER BY :sort', 'sql/unknown-column'],
  ['-- @order sort: id\nSELECT * FROM t ORDER BY :sort DESC', 'sql/bad-order'],
  ['-- @order sort: id\nSELECT * FROM t WHERE id = :sort', 'sql/bad-order'],
  ['-- @order sort id\nSELECT * FROM t ORDER BY :sort', 'sql/bad-order'],
  ['-- @column id bigint\nSELECT id FROM t', 'sql/malformed-override'],
  ['-- @param id Date\nSELECT id FROM t WHERE id = :id', 'sql/malformed-override'],
])('%j is reported', async (sql, code) => {
  const { diagnostics } = await generateProject(
    { 'sql/t.sql': `CREATE TABLE t (id INTEGER);\n-- name: q\n${sql}` },
    {},
  );
  expect(diagnostics.map((one) => one.code)).toContain(code);
});
