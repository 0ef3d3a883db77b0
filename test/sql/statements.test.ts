import { describe, expect, test } from 'vitest';
import type { StageContext } from '../../generators/ir/stage-context.js';
import { load, typesOf } from './load.js';

const SCHEMA = `-- A baker's shop.
CREATE TABLE shop (
  -- Given by SQLite.
  id INTEGER PRIMARY KEY,
  "group" TEXT UNIQUE, -- Its chain.
  twice INTEGER AS (id * 2)
);
CREATE TABLE cake (id INTEGER PRIMARY KEY, shop_id INTEGER REFERENCES SHOP ON DELETE CASCADE);
CREATE TABLE log (line TEXT);
CREATE TRIGGER logging AFTER DELETE ON cake BEGIN INSERT INTO log VALUES ('gone;'); END;
CREATE VIEW stocked AS SELECT "group" FROM shop JOIN cake USING (id);
CREATE VIRTUAL TABLE search USING fts5("group", content=shop);
`;

const loadOne = async (sql: string) => (await load(`${SCHEMA}q:\n${sql};`)).query('q');

describe('the SQL that runs', () => {
  test.each([
    ['SELECT*FROM shop', 'SELECT id, "group", twice FROM shop'],
    ['SELECT c.* FROM cake c, log', 'SELECT c.id, c.shop_id FROM cake c, log'],
    ['SELECT * FROM (SELECT * FROM log)', 'SELECT * FROM (SELECT line FROM log)'],
    ['SELECT * FROM log, (SELECT 1 + 1) n', 'SELECT log.line, n.* FROM log, (SELECT 1 + 1) n'],
    ['SELECT EXISTS (SELECT * FROM log)', 'SELECT EXISTS (SELECT * FROM log)'],
    [
      'SELECT a.* FROM log a, log b ORDER BY line',
      'SELECT a.line AS line FROM log a, log b ORDER BY line',
    ],
    ['INSERT INTO shop VALUES ?', 'INSERT INTO shop (id, "group") VALUES (?, ?)'],
    ['INSERT INTO log SELECT * FROM stocked', 'INSERT INTO log (line) SELECT "group" FROM stocked'],
    ['INSERT INTO log DEFAULT VALUES RETURNING *', 'INSERT INTO log DEFAULT VALUES RETURNING line'],
    [
      "DELETE FROM cake WHERE id IN :a -- :b\nOR id = @c OR '?' = $c",
      "DELETE FROM cake WHERE id IN (SELECT +value FROM json_each(?)) -- :b\nOR id = ? OR '?' = ?",
    ],
  ])('%s', async (written, run) => {
    expect((await loadOne(written)).statements[0]?.sql).toBe(run);
  });
});

describe('the tables that a statement touches', () => {
  test.each([
    ['SELECT count(*) FROM log', 'read', ['log'], []],
    ['SELECT * FROM stocked', 'read', ['cake', 'shop'], []],
    ['SELECT "group" FROM shop NATURAL JOIN cake', 'read', ['cake', 'shop'], []],
    ['SELECT * FROM search', 'read', ['search', 'shop'], []],
    ['DELETE FROM shop', 'write', ['cake', 'shop'], ['cake', 'log', 'shop']],
  ])('%s', async (sql, kind, reads, writes) => {
    expect(await loadOne(sql)).toMatchObject({ kind, reads, writes });
  });
});

test('describes tables with their keys and comments', async () => {
  const { database } = await load(SCHEMA);
  const [cake, , , shop] = database?.tables ?? [];
  expect(database?.tables.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'table cake',
    'table log',
    'virtual search',
    'table shop',
    'view stocked',
  ]);
  expect(shop).toMatchObject({
    description: "A baker's shop.",
    primaryKey: ['id'],
    uniqueKeys: [['group']],
    affects: ['cake', 'log', 'shop'],
    columns: [
      { description: 'Given by SQLite.', hasDefault: true, at: { line: 4, column: 3 } },
      { description: 'Its chain.', hasDefault: false },
      { generated: true, nullable: false },
    ],
  });
  expect(cake?.foreignKeys).toEqual([
    { columns: ['shop_id'], table: 'shop', references: ['id'], onDelete: 'cascade' },
  ]);
});

test('names files and methods, and lets a label end a statement', async () => {
  const { database } = await load({
    'sql/user_state.sql':
      '-- Counts.\n-- name: CountAll :one\n-- @column n: bigint\nSELECT 1 AS n\n-- name: b\nSELECT 2',
    'sql/deep/Query.sq': 'a:\nSELECT 1\nb {\nSELECT 1; SELECT 2 }',
  });
  expect(database?.queryFiles).toMatchObject([
    { key: 'queries', queries: [{ method: 'a' }, { method: 'b' }] },
    {
      key: 'userStateQueries',
      queries: [{ method: 'countAll', description: 'Counts.' }, { method: 'b' }],
    },
  ]);
});

test('types calls of declared functions', async () => {
  const functions = {
    slug: { parameters: ['string'], returns: 'string' },
    regexp: { parameters: ['string', 'string | null'], returns: 'boolean' },
  };
  const { query, problems } = await load(
    `${SCHEMA}CREATE INDEX by_slug ON log (slug(line));
q: SELECT slug(:title) AS a, slug(line) AS b, line REGEXP :pattern AS c FROM log;`,
    { functions },
  );
  expect(problems).toEqual([]);
  expect(typesOf(query('q'))).toEqual({
    params: '{ title: string; pattern: string }',
    row: '{ a: string; b: string | null; c: boolean }',
  });
});

test('gives wide types and a warning where it cannot follow, until overrides say more', async () => {
  const sql = 'SELECT id FROM cake WHERE id IN (1) = :flag;';
  const wide = await load(`${SCHEMA}q: ${sql}`);
  expect(wide.diagnostics).toMatchObject([{ code: 'sql/cannot-infer', severity: 'warning' }]);
  expect(typesOf(wide.query('q'))).toEqual({
    params: '{ flag: unknown | null }',
    row: '{ id: unknown | null }',
  });

  const told = await load(`${SCHEMA}q:\n-- @param flag: boolean\n-- @column id: number\n${sql}`);
  expect(told.problems).toEqual([]);
  expect(typesOf(told.query('q'))).toEqual({ params: '{ flag: boolean }', row: '{ id: number }' });
});

test('in a watch, redoes only the file that changed, unless the schema did', async () => {
  const kept = new Map<string, { dependsOn: readonly unknown[]; value: unknown }>();
  let computed: string[] = [];
  const memo: StageContext['memo'] = <T>(
    key: string,
    dependsOn: readonly unknown[],
    compute: () => T,
  ) => {
    if (!kept.get(key)?.dependsOn.every((value, index) => value === dependsOn[index])) {
      computed.push(key);
      kept.set(key, { dependsOn, value: compute() });
    }
    return kept.get(key)?.value as T;
  };
  const round = async (type: string, limit: number) => {
    computed = [];
    const a = `CREATE TABLE t (c ${type});\na: SELECT c FROM t LIMIT ${limit};`;
    const { query } = await load({ a, b: 'b: SELECT c FROM t;' }, {}, memo);
    return typesOf(query('b')).row;
  };
  await round('TEXT', 1);
  expect(await round('TEXT', 2)).toBe('{ c: string | null }');
  expect(computed).toEqual(['sql script a', 'sql queries a']);
  expect(await round('REAL', 2)).toBe('{ c: number | null }');
});

test.each([
  ['DELETE FROM log\0 WHERE 0', 'sql/syntax 1:19'],
  ['SELECT line\u00a0FROM log', 'sql/syntax 1:15'],
  ['SELECT 1 FROM log WHERE line = \u2018a\u2019', 'sql/syntax 1:35'],
])('points at the odd character in %j', async (sql, problem) => {
  expect((await load(`q: ${sql};\n${SCHEMA}`)).problems).toEqual([problem]);
});

test("warns of a pasted space that would make a column's type part of its name", async () => {
  const { problems } = await load('CREATE TABLE a (title\u00a0TEXT, "b\u00a0c" TEXT);');
  expect(problems).toEqual(['sql/pasted-character 1:22']);
});

test('follows deeply nested aggregates without doubling its work at each level', async () => {
  const nested = Array(30)
    .fill(0)
    .reduce((inner) => `(SELECT count(*) + ${inner} FROM log)`, '1');
  expect(typesOf(await loadOne(`SELECT ${nested} AS n`)).row).toBe('{ n: number }');
});
