import Sqlite from 'better-sqlite3';
import { PostgresDialect, SqliteDialect } from 'kysely';
import { join } from 'node:path';
import { driverConformance, type ConformanceSubject } from 'tenon-codegen/conformance';
import { kyselyDriver } from 'tenon-codegen/kysely';
import { openSqlite } from 'tenon-codegen/node';
import { describe, expect, test } from 'vitest';
import { newDatabase, newPool, serverUrl } from '../postgres/servers.js';
import { scratchFolder } from '../support/project.js';

const folder = scratchFolder();
const file = (name: string) => join(folder, `${name}.db`);
const stockDialect = (name: string) =>
  new SqliteDialect({ database: new Sqlite(file(name), { timeout: 0 }).defaultSafeIntegers() });

/** As a third party's dialect is: its own driver class, which Tenon must ask for transactions. */
function outsideDialect(name: string) {
  const dialect = stockDialect(name);
  const driver = dialect.createDriver();
  const get = (_: object, key: 'init') => driver[key]?.bind(driver);
  return Object.assign(dialect, { createDriver: () => new Proxy({}, { get }) as typeof driver });
}

const subjects: Record<string, ConformanceSubject & { skips: number }> = {
  'better-sqlite3': {
    open: (name) => openSqlite(file(name), { engine: 'better-sqlite3' }),
    skips: 0,
  },
  'better-sqlite3 in memory': {
    open: () => openSqlite(':memory:', { engine: 'better-sqlite3' }),
    persistent: false,
    skips: 6,
  },
  'kyselyDriver on SqliteDialect': { open: (name) => kyselyDriver(stockDialect(name)), skips: 2 },
  'kyselyDriver on an outside dialect': {
    open: (name) => kyselyDriver(outsideDialect(name)),
    shared: false,
    skips: 4,
  },
};

if (serverUrl) {
  const urls: Record<string, Promise<string>> = {};
  const pool = async (name: string) => newPool(await (urls[name] ??= newDatabase()));
  subjects['kyselyDriver on PostgresDialect'] = {
    open: async (name) => kyselyDriver(new PostgresDialect({ pool: await pool(name) })),
    skips: 4,
  };
}

describe.each(Object.entries(subjects))('%s', (_, subject) => {
  const outcomes: string[] = [];

  test.each(driverConformance)('$name', async ({ run }) => {
    outcomes.push(await run(subject));
  });

  test('skips only what the driver lacks', () => {
    expect(outcomes.filter((outcome) => outcome === 'skipped')).toHaveLength(subject.skips);
  });
});

test('the suite fails a driver that rounds integers', async () => {
  const rounding = {
    open: (name: string) => kyselyDriver(new SqliteDialect({ database: new Sqlite(file(name)) })),
  };
  const check = driverConformance.find(({ name }) => name.includes('64-bit'));
  await expect(check?.run(rounding)).rejects.toThrow('past 2^53');
});
