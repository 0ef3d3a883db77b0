import Sqlite from 'better-sqlite3';
import { expect, test } from 'vitest';
import type { Parameter, Query, ValueType } from '../../generators/ir/database.js';
import { fits } from './fits.js';
import { load, typesOf } from './load.js';
import { randomRows, RandomStatements, SCHEMA } from './random-statements.js';
import { Random } from './random.js';

// For a longer hunt: SEED=7 STATEMENTS=20000 npx vitest run test/sql/soundness
const SEED = Number(process.env.SEED ?? 1);
const STATEMENTS = Number(process.env.STATEMENTS ?? 1000);
const DATABASES = 16;

test('no generated statement gives a value outside its inferred type', { timeout: 0 }, async () => {
  const random = new Random(SEED);
  const writer = new RandomStatements(random);
  const sources = Array.from({ length: STATEMENTS }, () => writer.statement());
  const { queries } = await load(SCHEMA + sources.map((sql, n) => `q${n}:\n${sql};\n`).join(''));
  const databases = Array.from({ length: DATABASES }, () =>
    new Sqlite(':memory:').exec(SCHEMA + randomRows(random)).defaultSafeIntegers(),
  );

  const errors = new Map<string, string>();
  let promised = 0;
  for (const query of queries) {
    const source = sources[Number(query.method.slice(1))] ?? '';
    for (const database of databases) {
      const rows = run(database, query.statements[0]?.sql ?? '', bindings(query, random));
      for (const row of rows ?? []) {
        promised += query.columns.filter(({ nullable }) => !nullable).length;
        const wrong = query.columns.find((column, index) => !fits(row[index], column));
        const value = wrong && row[query.columns.indexOf(wrong)];
        if (wrong)
          errors.set(source, `${wrong.key} is ${typeof value} ${value} in ${typesOf(query).row}`);
      }
      if (query.parameters.length > 0 || !source.includes(', *')) continue;
      const written = run(database, source, []);
      if (rows && written && text(rows) !== text(written))
        errors.set(source, 'spelling out * changed the rows');
    }
  }
  expect([...errors].sort(([a], [b]) => a.length - b.length).slice(0, 8)).toEqual([]);
  // It would be easy to be sound by refusing statements, or by promising nothing.
  expect(queries.length).toBeGreaterThan(STATEMENTS * 0.75);
  expect(promised).toBeGreaterThan(STATEMENTS * 10);
});

function text(rows: unknown[][]): string {
  return rows
    .map((row) => row.map(String).join())
    .sort()
    .join('\n');
}

/** Gives nothing when the statement fails, as on a constraint. */
function run(database: Sqlite.Database, sql: string, values: unknown[]): unknown[][] | undefined {
  database.exec('BEGIN');
  try {
    return database.prepare(sql).raw().all(values) as unknown[][];
  } catch (error) {
    if (error instanceof Sqlite.SqliteError) return undefined;
    throw error;
  } finally {
    database.exec('ROLLBACK');
  }
}

function bindings({ parameters, statements }: Query, random: Random): unknown[] {
  const values = new Map(parameters.map((one) => [one.key, argument(one, random)]));
  return statements[0]?.bindings.map((key) => values.get(key)) ?? [];
}

function argument({ type, nullable, list }: Parameter, random: Random): unknown {
  if (list)
    return random.pick([
      '[]',
      type.kind === 'bytes' ? '["31"]' : '[1]',
      type.kind === 'bytes' ? '[""]' : '["x"]',
    ]);
  return nullable && random.chance(40) ? null : sample(type, random);
}

function sample(type: ValueType, random: Random): unknown {
  switch (type.kind) {
    case 'literals': {
      const value = random.pick(type.values);
      return Number.isInteger(value) ? BigInt(value) : value;
    }
    case 'union':
      return sample(random.pick(type.members), random);
    case 'string':
      return random.pick(['', 'x', '1']);
    case 'bytes':
      return Buffer.from(random.pick(['', '1']));
    default:
      return random.pick([0n, 1n]);
  }
}
