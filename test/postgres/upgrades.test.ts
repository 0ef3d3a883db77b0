import { openPostgres } from 'tenon-codegen/postgres';
import { connectDatabase } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
import { engines, newDatabase, newPool, serverUrl } from './servers.js';

const START = ["CREATE TYPE mood AS ENUM ('sad')", 'CREATE TABLE diary (mood mood, day int)'];
const AWKWARD = [
  START,
  ["ALTER TYPE mood ADD VALUE 'glad'"],
  ["INSERT INTO diary VALUES ('glad', 1)"],
  ["SET lock_timeout = '1min'", 'CREATE INDEX CONCURRENTLY by_day ON diary (day)'],
  ["ALTER TYPE mood ADD VALUE 'mad'", "INSERT INTO diary VALUES ('mad', 2)"],
];
const SEEDS = ["INSERT INTO diary VALUES ('mad', 3)"];

async function open(source, scripts: string[][], seeds: string[] = []) {
  const migrations = scripts.map((statements, index) => {
    const version = String(index + 1);
    return { name: `${version}.sql`, version, checksum: version, statements };
  });
  const schema = { dialect: 'postgres', foreignKeys: true, create: [], seeds, migrations } as const;
  const db = await connectDatabase(await openPostgres(source), {}, { schema, queries: {} });
  await db.close();
}

const column = async (source, sql: string) => (await source.query(sql)).rows.flatMap(Object.values);
const days = (source) => column(source, 'SELECT day FROM diary ORDER BY day');

describe.each(engines)('%s', (_, empty) => {
  test('what a transaction refuses runs outside of one', async () => {
    const source = await empty();
    await open(source, [START]);
    await open(source, AWKWARD, SEEDS);
    await open(source, AWKWARD, SEEDS);
    expect(await days(source)).toEqual([1, 2]);
    expect(
      await column(source, "SELECT indexname FROM pg_indexes WHERE tablename = 'diary'"),
    ).toEqual(['by_day']);
    expect(await column(source, 'SHOW lock_timeout')).toEqual(['0']);
  });

  test('a failure says what remains, and the next start goes on from there, seeds and all', async () => {
    const source = await empty();
    await expect(open(source, [...AWKWARD, ['DELETE FROM diary', 'oops']], SEEDS)).rejects.toThrow(
      /6\.sql failed at `oops`.* The migrations before 6\.sql remain\.$/,
    );
    await open(source, [...AWKWARD, ['SELECT 1']], SEEDS);
    expect(await days(source)).toEqual([1, 2, 3]);
  });

  test("a dump's settings end with it", async () => {
    const source = await empty();
    const dump = [
      "SELECT pg_catalog.set_config('search_path', '', false)",
      'CREATE TABLE public.dumped ()',
    ];
    await open(source, [dump, START]);
    expect(await days(source)).toEqual([]);
  });

  test("golang-migrate's record is taken over, and kept up", async () => {
    const source = await empty();
    const record = [
      'CREATE TABLE schema_migrations (version bigint PRIMARY KEY, dirty boolean NOT NULL)',
      'INSERT INTO schema_migrations VALUES (1, false)',
    ];
    for (const sql of [...START, ...record]) await source.query(sql);
    await open(source, AWKWARD);
    expect(await days(source)).toEqual([1, 2]);
    expect(await column(source, 'SELECT version::int FROM schema_migrations')).toEqual([5]);
  });
});

test.skipIf(!serverUrl)(
  'instances that start at once run each stage once, on one connection each',
  async () => {
    const url = await newDatabase();
    await Promise.all(
      Array.from({ length: 5 }, () => open(newPool(url, { max: 1 }), AWKWARD, SEEDS)),
    );
    expect(await days(newPool(url))).toEqual([1, 2, 3]);
  },
);
