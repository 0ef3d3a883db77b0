import { bindQueries, type QueryFiles } from './bind-queries.js';
import { registerFunction, type StoredFunction } from './define-function.js';
import type { Driver } from './driver.js';
import { prepareSchema, type MigrateOptions } from './migrate/migrate.js';
import { OpenDatabase } from './sessions/open-database.js';
import type { Schema } from './schema.js';
import { statementsOf } from './define-query.js';

export interface ConnectOptions extends MigrateOptions {
  /**
   * How long a call waits for a transaction that runs nothing before it fails as a deadlock.
   * @defaultValue 60,000 on Node, and 5,000 where a call's transaction cannot be known
   */
  readonly stallTimeoutMs?: number | undefined;
}

/** What only `db` can do. */
export interface Closable {
  /** Stops every watch, lets calls that were already made finish, and closes the driver. */
  close(): Promise<void>;
}

interface Definition {
  readonly schema: Schema;
  readonly queries: QueryFiles;
  /** The SQL functions that the app supplied, on stored values. */
  readonly functions?: Readonly<Record<string, StoredFunction | undefined>>;
}

/** The body of a generated `openDatabase`. When it fails, the driver is closed. */
export async function connectDatabase<Database extends Closable>(
  driver: Driver,
  options: ConnectOptions,
  { schema, queries, functions = {} }: Definition,
): Promise<Database> {
  if (typeof driver?.execute !== 'function') {
    throw new TypeError("Expected a driver, such as `await openSqlite('app.db')`.");
  }
  const database = new OpenDatabase(driver, schema.affects, options.stallTimeoutMs);
  try {
    if (driver.dialect !== schema.dialect) {
      throw new TypeError(
        `The SQL is for ${schema.dialect}, and the driver for ${driver.dialect}.`,
      );
    }
    for (const [name, body] of Object.entries(functions)) {
      if (body) await registerFunction(driver, name, body);
    }
    const isManaged = await prepareSchema(database.root, schema, options, () =>
      statementsOf(queries),
    );
    if (isManaged) await driver.opened?.();
  } catch (error) {
    await Promise.allSettled([database.close()]);
    throw error;
  }
  const db = bindQueries({
    session: database.root,
    files: queries,
    driver,
    affects: schema.affects,
  });
  return Object.assign(db, { close: () => database.close() }) as Database;
}
