import { driverConformance } from 'tenon-codegen/conformance';
import { openSqlite } from 'tenon-codegen/expo';
import { withKysely } from 'tenon-codegen/kysely';
import { ApiError } from 'tenon-codegen/runtime';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createApp } from '../../generated/index.js';
import { scratchFolder } from '../support/project.js';
import { emit, listenerCount, Platform } from './expo-stand-in.js';

vi.mock('expo-sqlite', () => import('./expo-stand-in.js'));
vi.mock('expo', () => import('./expo-stand-in.js'));
vi.mock('react-native', () => import('./expo-stand-in.js'));

const directory = scratchFolder();

async function openSql() {
  const driver = await openSqlite(':memory:');
  onTestFinished(() => driver.close());
  return (sql, ...values) => driver.execute({ sql }, values);
}

describe.each(['ios', 'android'])('as on %s', (system) => {
  beforeAll(() => void (Platform.OS = system));

  test.each(driverConformance)('$name', async ({ name, run }) => {
    const open = async (file) => withKysely(await openSqlite(file, { directory }));
    expect(await run({ open })).toBe(/function/.test(name) ? 'skipped' : 'passed');
  });

  test('every form of RETURNING keeps large integers, and the write runs once', async () => {
    const sql = await openSql();
    const large = 2n ** 60n + 1n;
    await sql('CREATE TABLE t (n INTEGER, "a ""b" TEXT)');
    const returning = 'n AS x, *, n + 1 y, t.n, (SELECT max(n, 0)) -- done';
    const { rows, changes } = await sql(
      `INSERT INTO t VALUES (?, '?') RETURNING ${returning}`,
      large,
    );
    expect(rows).toEqual([[large, large, '?', large + 1n, large, large]]);
    expect(changes).toBe(1);
    expect((await sql('SELECT n, 1e18, count(*) FROM t;')).rows).toEqual([[large, 1e18, 1]]);
  });

  test('a number compares with a text column as on other drivers', async () => {
    const sql = await openSql();
    await sql('CREATE TABLE t (code TEXT)');
    await sql("INSERT INTO t VALUES ('5'), ('05')");
    expect((await sql('SELECT code FROM t WHERE code = ? LIMIT ?', 5, 9)).rows).toEqual([['5']]);
  });

  test("failures are in SQLite's words, and text that would be cut short is refused", async () => {
    const sql = await openSql();
    await expect(sql('SELECT * FROM absent')).rejects.toThrow(/^no such table: absent$/);
    await expect(sql('SELECT ?', 'a\0b')).rejects.toThrow('NUL character');
  });
});

test.each([
  ['change', 'background', 'active'],
  ['onNetworkStateChanged', { isConnected: false }, { isConnected: true }],
])('a failed watcher tries again on %s', async (event, away, back) => {
  const getDesserts = vi.fn().mockRejectedValue(new ApiError('offline', 'No network.'));
  const app = await createApp({
    driver: await openSqlite(':memory:'),
    apis: { bakery: { client: { getDesserts } } },
  });
  let state;
  app.repositories.desserts.list({ page: 1, size: 1 }).watch((next) => (state = next));
  await vi.waitFor(() => expect(state?.status).toBe('error'), 10_000);
  getDesserts.mockResolvedValue({ desserts: { items: [], total: 0, nextPage: null } });
  emit(event, away);
  await app.db.dessertQueries.selectAll().all();
  expect(getDesserts).toHaveBeenCalledTimes(1);
  emit(event, back);
  await vi.waitFor(() => expect(state.status).toBe('success'), 10_000);
  await app.close();
  expect(listenerCount()).toBe(0);
});
