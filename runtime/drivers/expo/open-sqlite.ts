// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- it declares modules, so no import can bring it in
/// <reference path="./expo-modules.d.ts" />
import { openDatabaseAsync } from 'expo-sqlite';
import { Platform } from 'react-native';
import type { Driver } from '../../database/driver.js';
import { messageOf } from '../../values/thrown.js';
import { ExpoConnection } from './expo-connection.js';
import { onWake } from './on-wake.js';
import { joinDatabase } from './shared-database.js';

export interface SqliteOptions {
  /** The folder that holds the file. @defaultValue expo-sqlite's `defaultDatabaseDirectory` */
  readonly directory?: string;
  /** How long a call waits for another connection's lock. @defaultValue `30_000` */
  readonly busyTimeoutMs?: number;
}

/** Opens a SQLite database with expo-sqlite, creating it if need be. `':memory:'` opens no file. */
export async function openSqlite(name: string, options: SqliteOptions = {}): Promise<Driver> {
  if (typeof name !== 'string' || name.trim() === '') {
    throw new TypeError("openSqlite needs the name of a database, or ':memory:'.");
  }
  const { directory, busyTimeoutMs = 30_000 } = options;
  const isWeb = Platform.OS === 'web';
  async function connect(): Promise<ExpoConnection> {
    // On a connection that the app's other code shares, its statements would join Tenon's transactions.
    // Finalizing every statement also takes those of a full-text table, which then crashes on closing.
    const own = { useNewConnection: true, finalizeUnusedStatementsBeforeClosing: false };
    return new ExpoConnection(await openDatabaseAsync(name, own, directory), isWeb);
  }

  let driver: Driver | undefined;
  try {
    const key = name === ':memory:' ? {} : `${directory ?? ''}/${name}`;
    const joined = (driver = await joinDatabase(key, connect, busyTimeoutMs));
    const run = async (sql: string): Promise<void> =>
      void (await joined.execute({ sql, once: true }, []));
    await run('SELECT count(*) FROM sqlite_master');
    return Object.assign(
      joined,
      { onWake },
      !isWeb && { opened: () => run('PRAGMA journal_mode = WAL') },
    );
  } catch (cause) {
    await Promise.allSettled([driver?.close()]);
    throw new Error(`Cannot open the SQLite database ${name}: ${messageOf(cause)}`, { cause });
  }
}
