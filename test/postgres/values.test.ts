import fc from 'fast-check';
import pg from 'pg';
import { openPostgres } from 'tenon-codegen/postgres';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { engines } from './servers.js';

const SEED = { seed: 7, numRuns: 60 };
const ZONES = ['UTC', 'Asia/Kathmandu', 'America/St_Johns', 'Pacific/Kiritimati'];

afterAll(() => vi.unstubAllEnvs());

describe.each(engines)('%s', (_, empty) => {
  let source, driver, connection;
  const select = async (sql: string, ...values: unknown[]) =>
    (await connection.execute({ sql: `SELECT ${sql}` }, values)).rows[0][0];

  beforeAll(async () => {
    source = await empty();
    driver = await openPostgres(source);
    connection = await driver.reserve();
    for (const sql of [
      "CREATE TYPE mood AS ENUM ('sad', 'NULL', 'a \"b\", c')",
      'CREATE DOMAIN big AS int8',
      'CREATE DOMAIN bigger AS big',
      'CREATE DOMAIN moods AS mood[]',
    ]) {
      await connection.execute({ sql }, []);
    }
    return async () => {
      await connection.release(true);
      await driver.close();
    };
  });

  test.each([
    ['int2', -32768],
    ['int4', 2147483647],
    ['int8', -(2n ** 63n)],
    ['float8', 0.1 + 0.2],
    ['float8', -0],
    ['numeric', '12345678901234567890.000000000000000000001'],
    ['bool', false],
    ['text', ''],
    ['uuid', '0b0e5c1e-7c1b-4c55-9d6e-0d8f5b3a7a11'],
    ['bytea', new Uint8Array([0, 92, 255])],
    ['bytea[]', [new Uint8Array(), null, new Uint8Array([34])]],
    ['date', '2024-02-29'],
    ['time', '23:59:59.999999'],
    ['interval', '1 year 2 mons 03:00:00'],
    ['interval[]', ['1 day']],
    ['inet', '127.0.0.1'],
    ['int8[]', [1n, null, 2n ** 62n]],
    ['int4[]', [[1], [2]]],
    ['int4[]', []],
    ['bool[]', [true, false]],
    ['mood', 'NULL'],
    ['mood[]', ['NULL', null, 'a "b", c']],
    ['bigger', 5n],
    ['bigger[]', [5n]],
    ['moods', ['sad']],
  ])('%s goes both ways', async (type, value) => {
    expect(await select(`$1::${type}`, value)).toStrictEqual(value);
  });

  test.each(['json', 'jsonb'])('%s goes in as text and comes out parsed', async (type) => {
    for (const value of ['"1"', [1, [2]], { a: null }, 1.5, false]) {
      expect(await select(`$1::${type}`, JSON.stringify(value))).toEqual(value);
      expect(await select(`$1::${type}[]`, [JSON.stringify(value)])).toEqual([value]);
    }
  });

  test('any text survives in an array', () => {
    const text = fc.string({ unit: fc.constantFrom(...'{}",\\ \n\'é😀', 'NULL') });
    return fc.assert(
      fc.asyncProperty(fc.array(fc.option(text)), async (items) => {
        expect(await select('$1::text[]', items)).toEqual(items);
      }),
      SEED,
    );
  });

  test.each(ZONES)('an instant survives with the session in %s', async (zone) => {
    vi.stubEnv('TZ', ZONES.at(ZONES.indexOf(zone) - 1));
    await select("set_config('TimeZone', $1, false)", zone);
    expect(await select("timestamp '2024-03-10 02:30:00.123456'")).toEqual(
      new Date('2024-03-10T02:30:00.123Z'),
    );
    const span = { min: new Date('-000200-01-01'), max: new Date('+012000-01-01') };
    const examples = ['0000-02-29', '0001-01-01', '0099-12-31'].map((day) => [new Date(day)]);
    await fc.assert(
      fc.asyncProperty(fc.date({ ...span, noInvalidDate: true }), async (date) => {
        expect(await select('$1::timestamptz', date)).toEqual(date);
        expect(await select('$1::timestamp[]', [date])).toEqual([date]);
      }),
      { ...SEED, numRuns: 25, examples },
    );
  });

  test('other output formats are read', async () => {
    expect(await select("'[0:1]={1,2}'::int4[]")).toEqual([1, 2]);
    expect(await select("ARRAY[box '(1,1),(0,0)', box '(2,2),(0,0)']")).toHaveLength(2);
    await select("set_config('bytea_output', 'escape', false)");
    const bytes = new Uint8Array([0, 65, 92, 48, 48, 49, 255]);
    expect(await select('$1::bytea', bytes)).toEqual(bytes);
  });

  test("the package's own parsers are neither used nor changed", async () => {
    const stock = pg.types.getTypeParser(23);
    pg.types.setTypeParser(23, () => 'custom');
    try {
      expect(await select('1::int4')).toBe(1);
    } finally {
      pg.types.setTypeParser(23, stock);
    }
    const [{ count }] = (await source.query('SELECT 1::int8 AS count')).rows;
    expect(count).toBe(source instanceof pg.Pool ? '1' : 1);
  });
});
