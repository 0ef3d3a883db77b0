import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Driver } from '../../database/driver.js';
import { withKysely } from '../kysely/with-kysely.js';
import { messageOf } from '../../values/thrown.js';
import { loadBetterSqlite3 } from './better-sqlite3-engine.js';
import { loadNodeSqlite } from './node-sqlite-engine.js';
import { SqliteDriver } from './sqlite-driver.js';
import type { OpenEngine } from './sqlite-engine.js';

export interface SqliteOptions {
  /** @defaultValue `'node:sqlite'` where Node has it, and otherwise `'better-sqlite3'` */
  readonly engine?: 'node:sqlite' | 'better-sqlite3';
  /** Whether to switch the file to write-ahead logging. @defaultValue `true` */
  readonly wal?: boolean;
  /** How long a call waits for another connection's lock. @defaultValue `30_000` */
  readonly busyTimeoutMs?: number;
}

/** Opens a SQLite file, creating it and its folder if need be. `':memory:'` opens no file. */
export async function openSqlite(path: string, options: SqliteOptions = {}): Promise<Driver> {
  // Both engines take an empty path for a database that is deleted on closing.
  if (typeof path !== 'string' || path.trim() === '') {
    throw new TypeError("openSqlite needs the path of a file, or ':memory:'.");
  }
  const { engine, wal = true, busyTimeoutMs = 30_000 } = options;
  const openEngine = await loadEngine(engine);
  let driver: SqliteDriver | undefined;
  try {
    if (!/^(:memory:$|file:)/.test(path)) mkdirSync(dirname(path), { recursive: true });
    driver = new SqliteDriver(openEngine, path, { wal, busyTimeoutMs });
    await driver.start();
    return withKysely(driver);
  } catch (cause) {
    driver?.close();
    throw new Error(`Cannot open the SQLite database ${path}: ${messageOf(cause)}`, { cause });
  }
}

async function loadEngine(wanted: SqliteOptions['engine']): Promise<OpenEngine> {
  const builtIn = wanted === 'better-sqlite3' ? undefined : loadNodeSqlite();
  if (builtIn) return builtIn;
  const tooOld = `Node ${process.versions.node} has no usable node:sqlite (that takes 22.16 or 24)`;
  if (wanted === 'node:sqlite') throw new Error(`${tooOld}.`);
  try {
    return await loadBetterSqlite3();
  } catch (cause) {
    const advice = /^(ERR_)?MODULE_NOT_FOUND$/.test(String(Object(cause).code))
      ? 'better-sqlite3 is not installed. Run `npm install better-sqlite3@12`'
      : 'better-sqlite3 is installed but does not load. Run `npm rebuild better-sqlite3`';
    throw new Error(wanted ? `${advice}.` : `${tooOld}, and ${advice}, or use a newer Node.`, {
      cause,
    });
  }
}
