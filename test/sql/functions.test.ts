import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import { BUILT_IN_FUNCTIONS } from '../../generators/sql/sqlite/built-in-functions.js';
import { openEngine } from '../../generators/sql/sqlite/engine.js';
import { fits } from './fits.js';
import { load, typesOf } from './load.js';
import { Random } from './random.js';

const engine = await openEngine();
const functions = engine.rows('SELECT DISTINCT name, narg, type FROM pragma_function_list');
/** The query tree has nodes for these. */
const SYNTAX = ['coalesce', 'ifnull', 'iif', 'if'];

test('every function of SQLite has a rule', () => {
  const names = functions.map(({ name }) => `${name}`);
  expect(names.filter((name) => !BUILT_IN_FUNCTIONS.has(name) && !SYNTAX.includes(name))).toEqual(
    [],
  );
  expect(names.length).toBeGreaterThan(150);
});

/** Awkward values of each type. Each table has one column, `v`. */
const TABLES = {
  i: ['INTEGER NOT NULL', '0', '-3', '2'],
  r: ['REAL NOT NULL', '0.5', '-2.5'],
  t: ['TEXT NOT NULL', "''", "'$'", "'$.a'", "'%'", `'{"a":null}'`, "'null'", "'[1]'"],
  b: ['BLOB NOT NULL', "x''", "x'00'"],
  n: ['TEXT', 'NULL', "'1'"],
};
const LITERALS = ["''", "'%s'", "'%d of'", "'now'", "'$.a'", "'$'", '0', '1', '0.5'];
const SCHEMA = Object.entries(TABLES)
  .map(
    ([name, [type, ...values]]) =>
      `CREATE TABLE ${name} (v ${type}); INSERT INTO ${name} VALUES (${values.join('), (')});\n`,
  )
  .join('');

test('no function gives a value outside its type', { timeout: 0 }, async () => {
  const random = new Random(Number(process.env.SEED ?? 1));
  const tries = Number(process.env.TRIES ?? 6);
  const names = Object.keys(TABLES);
  const calls = new Map<string, string[]>();
  for (const { name, narg, type } of functions.filter((one) => /^\w+$/.test(`${one.name}`))) {
    for (let n = 0; n < tries * (Number(narg) < 0 ? 3 : 1); n++) {
      const count = Number(narg) < 0 ? random.below(4) : Number(narg);
      const args = Array.from({ length: count }, (_, index) =>
        count === 1 && n < names.length
          ? `${names[n]}`
          : random.pick(index > 0 || n % 2 ? [...names, ...LITERALS] : names),
      );
      const tables = args.filter((arg) => names.includes(arg));
      let used = 0;
      const list = args.map((arg) => (names.includes(arg) ? `x${used++}.v` : arg));
      const from = tables.length > 0 ? ` FROM ${tables.map((table, at) => `${table} x${at}`)}` : '';
      calls.set(`SELECT ${name}(${list})${type === 'w' ? ' OVER ()' : ''}${from}`, tables);
    }
  }
  const sources = [...calls.keys()];
  const { queries, diagnostics } = await load(
    SCHEMA + sources.map((sql, n) => `q${n}: ${sql};\n`).join(''),
  );
  expect(diagnostics.filter(({ code }) => code === 'sql/cannot-infer')).toEqual([]);

  const database = new Sqlite(':memory:').exec(SCHEMA).defaultSafeIntegers();
  const errors = new Set<string>();
  let checked = 0;
  for (const query of queries) {
    const source = sources[Number(query.method.slice(1))] ?? '';
    const tables = calls.get(source) ?? [];
    // One row at a time, since a function may fail on some and not on others.
    const where = tables.map((_, at) => `x${at}.rowid = ?`).join(' AND ');
    for (const rowids of combinations(tables.map((table) => TABLES[table as 'i'].length - 1))) {
      try {
        const [value] = database
          .prepare(where ? `${source} WHERE ${where}` : source)
          .pluck()
          .all(rowids);
        checked++;
        if (query.columns[0] && !fits(value, query.columns[0])) {
          errors.add(`${source} gives ${typeof value} ${value} for ${typesOf(query).row}`);
        }
      } catch (error) {
        if (!(error instanceof Sqlite.SqliteError)) throw error;
      }
    }
  }
  expect([...errors]).toEqual([]);
  expect(checked).toBeGreaterThan(3000);
});

function combinations([count, ...rest]: number[]): number[][] {
  if (count === undefined) return [[]];
  return combinations(rest).flatMap((tail) =>
    Array.from({ length: count }, (_, n) => [n + 1, ...tail]),
  );
}
