import {
  PostgresAdapter,
  PostgresDialect,
  SqliteAdapter,
  type Dialect,
  type Driver as KyselyDriver,
} from 'kysely';
import type { Driver, ReservedConnection, SqlDialect } from '../../database/driver.js';
import { openPostgresSource, openSqliteSource, type Source } from './connection-source.js';
import { withKysely } from './with-kysely.js';

export interface KyselyDriverOptions {
  /** Which SQL the database speaks. Needed only when the dialect's adapter does not show it. */
  readonly dialect?: SqlDialect;
}

interface Engine {
  open(driver: KyselyDriver): Promise<Source>;
  /** Whether calls may overlap. A dialect with one connection may not make a second caller wait. */
  isPool(dialect: Dialect): boolean;
}

const ENGINES: Readonly<Record<SqlDialect, Engine>> = {
  sqlite: { open: openSqliteSource, isPool: () => false },
  postgres: { open: openPostgresSource, isPool: (dialect) => dialect instanceof PostgresDialect },
};

/** Runs Tenon on any Kysely dialect for SQLite or PostgreSQL. Closing destroys Kysely's driver. */
export function kyselyDriver(dialect: Dialect, options: KyselyDriverOptions = {}): Driver {
  const sqlDialect = options.dialect ?? detectDialect(dialect);
  const engine = ENGINES[sqlDialect];
  let source: Promise<Source> | undefined;
  let closing: Promise<void> | undefined;
  const reserve = async (): Promise<ReservedConnection> =>
    (await (source ??= engine.open(dialect.createDriver()))).reserve();
  return withKysely<Driver>({
    dialect: sqlDialect,
    concurrent: engine.isPool(dialect),
    reserve,
    async execute(statement, parameters) {
      const connection = await reserve();
      try {
        return await connection.execute(statement, parameters);
      } finally {
        await connection.release(false);
      }
    },
    close: () => (closing ??= source?.then((opened) => opened.close())),
  });
}

/** Also compares class names, because the dialect may bring its own copy of Kysely. */
function detectDialect(dialect: Dialect): SqlDialect {
  const adapter = dialect.createAdapter();
  let names = '';
  for (let kind: unknown = adapter.constructor; kind; kind = Object.getPrototypeOf(kind)) {
    names += (kind as { name?: string }).name;
  }
  if (adapter instanceof SqliteAdapter || /sqlite/i.test(names)) return 'sqlite';
  if (adapter instanceof PostgresAdapter || /postgres/i.test(names)) return 'postgres';
  throw new TypeError(
    "Tenon runs on SQLite and PostgreSQL. If this dialect is one of them, say which: `kyselyDriver(dialect, { dialect: 'sqlite' })`.",
  );
}
