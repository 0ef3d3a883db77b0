import { PGlite } from '@electric-sql/pglite';
import { randomUUID } from 'node:crypto';
import { gunzipSync } from 'node:zlib';
import pg from 'pg';
import { afterAll } from 'vitest';
import { Packages } from '../../generators/sql/postgres/packages.js';
import { emptyDataCache } from './empty-data.js';

/** A server on which tests may create databases. `.ci/with-postgres` starts one. */
export const serverUrl = process.env.TENON_TEST_POSTGRES_URL || undefined;

const pools: pg.Pool[] = [];
const databases: string[] = [];
let pglite: Promise<PGlite> | undefined;

afterAll(async () => {
  for (const pool of pools) if (!pool.ending) await pool.end();
  for (const name of databases) await administer(`DROP DATABASE ${name} WITH (FORCE)`);
  await (await pglite)?.close();
});

export async function administer(sql: string, values: unknown[] = []) {
  const client = new pg.Client(serverUrl);
  await client.connect();
  try {
    return (await client.query(sql, values)).rows;
  } finally {
    await client.end();
  }
}

/** The URL of a new database on the server, dropped when the test file ends. */
export async function newDatabase() {
  const name = `tenon_${randomUUID().replaceAll('-', '')}`;
  await administer(`CREATE DATABASE ${name}`);
  databases.push(name);
  return Object.assign(new URL(serverUrl), { pathname: name }).href;
}

export function newPool(connectionString: string, options: pg.PoolConfig = {}) {
  const pool = new pg.Pool({ connectionString, idleTimeoutMillis: 500, ...options });
  pools.push(pool);
  return pool;
}

async function startPGlite() {
  const entry = `PGlite ${new Packages(process.cwd()).pgliteVersion}`;
  const files = emptyDataCache.read(entry);
  return PGlite.create(
    files ? { loadDataDir: new Blob([gunzipSync(Buffer.from(files, 'base64'))]) } : {},
  );
}

/** The test file's one PGlite, emptied, since a new one takes seconds to start. */
export async function emptyPGlite() {
  const instance = await (pglite ??= startPGlite());
  const { rows } = await instance.query<{ name: string }>(
    "SELECT quote_ident(nspname) AS name FROM pg_namespace WHERE nspname !~ '^(pg_|information_schema)'",
  );
  const names = rows.map(({ name }) => name).join();
  await instance.exec(`RESET ALL; DROP SCHEMA ${names} CASCADE; CREATE SCHEMA public`);
  return instance;
}

/** Each engine that is at hand, with a way to get an empty database for `openPostgres`. */
export const engines: [string, () => Promise<PGlite | pg.Pool>][] = [['PGlite', emptyPGlite]];
if (serverUrl) engines.push(['pg', async () => newPool(await newDatabase())]);
