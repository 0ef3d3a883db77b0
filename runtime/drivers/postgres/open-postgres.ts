import type { Driver } from '../../database/driver.js';
import { withKysely } from '../kysely/with-kysely.js';
import { messageOf } from '../../values/thrown.js';
import type { Backend } from './backend.js';
import { PGliteBackend, type PGlite } from './pglite-backend.js';
import { PoolBackend } from './pool-backend.js';
import type { Pool } from './pool.js';
import { PostgresDriver } from './postgres-driver.js';
import { ClientBackend, type Client } from './client-backend.js';

export interface PostgresOptions {
  /**
   * Whether each connection of a pool keeps its statements prepared. Tenon stops by itself
   * behind a pooler that loses them.
   * @defaultValue `true`
   */
  readonly prepare?: boolean | undefined;
  /**
   * Whether instances tell each other of their writes, through LISTEN and NOTIFY.
   * @defaultValue `true`
   */
  readonly notify?: boolean | undefined;
  /**
   * A pool whose settings reach the server itself, past any pooler. Listening and locking need
   * a session of their own, and connect with these settings.
   * @defaultValue the pool that runs the statements
   */
  readonly direct?: Pool | undefined;
  /**
   * Whether `db.close()` also ends the pool or closes the PGlite. Otherwise that is left to you.
   * @defaultValue `false`
   */
  readonly owned?: boolean | undefined;
}

/** Makes a driver of a `Pool` or a connected `Client` from `pg`, or of a `PGlite`. Fails if the server cannot be reached. */
export async function openPostgres(
  source: Pool | PGlite | Client,
  options: PostgresOptions = {},
): Promise<Driver> {
  const { notify = true, owned = false } = options;
  const driver = new PostgresDriver(backendOf(source, options), { notify, owned });
  try {
    await driver.execute({ sql: 'SELECT 1', once: true }, []);
  } catch (cause) {
    await Promise.allSettled([driver.close()]);
    throw new Error(`Cannot connect to PostgreSQL: ${messageOf(cause)}`, { cause });
  }
  return withKysely(driver);
}

function backendOf(
  source: Pool | PGlite | Client,
  { prepare = true, direct }: PostgresOptions,
): Backend {
  if (typeof source === 'object' && source !== null) {
    if ('totalCount' in source) return new PoolBackend(source, prepare, direct);
    if ('listen' in source && 'transaction' in source) return new PGliteBackend(source);
    if ('connectionParameters' in source) return new ClientBackend(source);
  }
  // The argument stays out of the message, as it may be a URL with a password.
  throw new TypeError(
    "openPostgres takes a pool, as in `new Pool({ connectionString })` from 'pg', a connected client, or a `new PGlite()`.",
  );
}
