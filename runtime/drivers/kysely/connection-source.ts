import { CompiledQuery, SqliteDriver, type DatabaseConnection, type Driver } from 'kysely';
import type { ReservedConnection } from '../../database/driver.js';
import { retryWhileBusy } from '../../database/retry-while-busy.js';
import { wholeAsBigInt } from '../../database/sqlite-values.js';
import { arrayRows, type RunQuery } from './array-rows.js';

const BUSY_TIMEOUT_MS = 30_000;

/** A started Kysely driver. */
export interface Source {
  reserve(): Promise<ReservedConnection>;
  close(): Promise<void>;
}

export async function openPostgresSource(driver: Driver): Promise<Source> {
  await driver.init();
  return {
    async reserve() {
      const connection = await driver.acquireConnection();
      const run: RunQuery = (sql, values) =>
        connection.executeQuery(CompiledQuery.raw(sql, values));
      return {
        execute: (statement, values) => arrayRows(run, statement, [...values]),
        release: () => driver.releaseConnection(connection),
      };
    },
    close: () => driver.destroy(),
  };
}

/** Uses one connection throughout, because `PRAGMA foreign_keys` is set for each connection. */
export async function openSqliteSource(driver: Driver): Promise<Source> {
  await driver.init();
  const connection = await driver.acquireConnection();
  const run: RunQuery = (sql, values) =>
    retryWhileBusy(() => connection.executeQuery(CompiledQuery.raw(sql, values)), BUSY_TIMEOUT_MS);
  const needsBigInts = (await typeOf(run, 1)) === 'real' && (await typeOf(run, 1n)) === 'integer';
  const reserved: ReservedConnection = {
    execute: (statement, values) =>
      arrayRows(run, statement, needsBigInts ? values.map(wholeAsBigInt) : [...values]),
    release: () => undefined,
    // Kysely's own driver begins without the write lock, which fails beside another process.
    ...(driver instanceof SqliteDriver ? {} : { control: controlOf(driver, connection) }),
  };
  return {
    reserve: () => Promise.resolve(reserved),
    async close() {
      await driver.releaseConnection(connection);
      await driver.destroy();
    },
  };
}

function controlOf(
  driver: Driver,
  connection: DatabaseConnection,
): NonNullable<ReservedConnection['control']> {
  return (step) =>
    step === 'begin'
      ? driver.beginTransaction(connection, {})
      : driver[`${step}Transaction`](connection);
}

/** The SQLite type that `value` is bound as, or `undefined` if the driver rejects it. */
async function typeOf(run: RunQuery, value: unknown): Promise<unknown> {
  try {
    return (await run('SELECT typeof(?) AS type', [value])).rows[0]?.['type'];
  } catch {
    return undefined;
  }
}
