import { openPostgres } from 'tenon-codegen/postgres';
import { expect, test } from 'vitest';
import type { TypedValue, ValueType } from '../../generators/ir/database.js';
import { Random } from '../sql/random.js';
import { load, signature } from './load.js';
import { randomRows, RandomStatements, SCHEMA } from './random-statements.js';
import { engines } from './servers.js';

// For a longer hunt: SEED=7 STATEMENTS=5000 npx vitest run test/postgres/soundness
const SEED = Number(process.env.SEED ?? 1);
const STATEMENTS = Number(process.env.STATEMENTS ?? 300);
const DATABASES = 8;

test('no generated statement gives a value outside its inferred type', { timeout: 0 }, async () => {
  const random = new Random(SEED);
  const writer = new RandomStatements(random);
  const sources = Array.from({ length: STATEMENTS }, () => writer.statement());
  const labelled = sources.map((sql, index) => `-- name: q${index}\n${sql};\n`);
  const { queries } = await load({ 'sql/queries.sql': SCHEMA + labelled.join('') });

  const errors = new Map<string, string>();
  for (const [, empty] of engines) {
    const driver = await openPostgres(await empty());
    const connection = await driver.reserve();
    const run = (sql: string, values = []) => connection.execute({ sql, once: true }, values);
    for (const sql of SCHEMA.split(';').slice(0, -1)) await run(sql);
    await run('SET jit = off');
    let promised = 0;
    for (let round = 0; round < DATABASES; round++) {
      for (const sql of ['TRUNCATE a, b, c', ...randomRows(random)]) await run(sql);
      for (const query of queries) {
        const [{ sql }] = query.statements;
        if (query.kind === 'write') await run('BEGIN');
        // A statement may fail on its data, as on a constraint or a cast.
        const { rows } = await run(
          sql,
          query.parameters.map((one) => sample(one, random)),
        ).catch(() => ({ rows: [] }));
        if (query.kind === 'write') await run('ROLLBACK');
        for (const row of rows) {
          promised += query.columns.filter(({ nullable }) => !nullable).length;
          if (query.columns.every((column, index) => fits(row[index], column))) continue;
          errors.set(sql, `${JSON.stringify(row)} from ${signature(query)}`);
        }
      }
    }
    await connection.release(false);
    await driver.close();
    // It would be easy to be sound by promising nothing, or by refusing statements.
    expect(promised).toBeGreaterThan(STATEMENTS * 4);
  }
  expect([...errors].sort(([a], [b]) => a.length - b.length).slice(0, 6)).toEqual([]);
  expect(queries.length).toBeGreaterThan(STATEMENTS * 0.7);
});

function fits(value: unknown, { type, nullable }: TypedValue): boolean {
  if (value === null) return nullable || type.kind === 'json';
  if (type.kind === 'literals') return type.values.includes(value as string);
  if (type.kind !== 'array') return type.kind === 'json' || typeof value === type.kind;
  const item = { type: type.item, nullable: type.nullableItems };
  return Array.isArray(value) && value.every((one) => fits(one, item));
}

function sample({ type, nullable }: TypedValue, random: Random): unknown {
  return nullable && random.chance(40) ? null : present(type, random);
}

function present(type: ValueType, random: Random): unknown {
  if (type.kind === 'literals') return random.pick(type.values);
  if (type.kind !== 'array')
    return type.kind === 'string' ? random.pick(['x', '1']) : random.below(3);
  const item = { type: type.item, nullable: type.nullableItems };
  return Array.from({ length: random.below(3) }, () => sample(item, random));
}
