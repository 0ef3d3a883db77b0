import {
  Kysely,
  PostgresAdapter,
  PostgresIntrospector,
  PostgresQueryCompiler,
  SqliteAdapter,
  SqliteIntrospector,
  SqliteQueryCompiler,
  type Dialect,
  type Driver as KyselyDriver,
  type RootOperationNode,
  type TransactionBuilder,
} from 'kysely';
import type { Driver, SqlDialect } from '../../database/driver.js';
import type { Session } from '../../database/session.js';
import { decoders, SessionConnection } from './session-connection.js';

const KYSELY_DIALECTS: Readonly<Record<SqlDialect, Omit<Dialect, 'createDriver'>>> = {
  sqlite: {
    createAdapter: () => new SqliteAdapter(),
    createQueryCompiler: () => new SqliteQueryCompiler(),
    createIntrospector: (db) => new SqliteIntrospector(db),
  },
  postgres: {
    createAdapter: () => new PostgresAdapter(),
    createQueryCompiler: () => new PostgresQueryCompiler(),
    createIntrospector: (db) => new PostgresIntrospector(db),
  },
};

/** Gives a driver `db.kysely`. Node's, Kysely's and PostgreSQL's drivers have it already. */
export function withKysely<Given extends Driver>(driver: Given): Given {
  return Object.assign(driver, { kysely: (session: Session) => createKysely(session) });
}

/** Rewrites a query just before it is compiled, and says how to read the values of its rows. */
export type QueryConversion = (query: RootOperationNode) => {
  query: RootOperationNode;
  decode(key: string, stored: unknown): unknown;
};

export function createKysely(session: Session, conversion?: QueryConversion): Kysely<unknown> {
  const kysely = new Kysely({
    dialect: dialect(session, () => new SessionConnection(session), conversion),
  });
  kysely.transaction = () => {
    let latest: SessionConnection | undefined;
    const own = dialect(session, () => (latest = new SessionConnection(session)), conversion);
    return entering(new Kysely({ dialect: own }).transaction(), () => latest?.session ?? session);
  };
  // Vue then makes no proxy of it, through which its private fields could not be read.
  return Object.defineProperty(kysely, '__v_skip', { value: true });
}

/** Runs the callback inside the transaction's context, so that the outer `db` joins it. */
function entering(
  builder: TransactionBuilder<unknown>,
  session: () => Session,
): TransactionBuilder<unknown> {
  const execute = builder.execute.bind(builder);
  const setAccessMode = builder.setAccessMode.bind(builder);
  const setIsolationLevel = builder.setIsolationLevel.bind(builder);
  builder.execute = (work) => execute((trx) => session().enter(() => work(trx)));
  builder.setAccessMode = (mode) => entering(setAccessMode(mode), session);
  builder.setIsolationLevel = (level) => entering(setIsolationLevel(level), session);
  return builder;
}

function dialect(
  session: Session,
  connect: () => SessionConnection,
  conversion: QueryConversion | undefined,
): Dialect {
  const plain = { ...KYSELY_DIALECTS[session.dialect], createDriver: () => sessionDriver(connect) };
  if (!conversion) return plain;
  return {
    ...plain,
    createQueryCompiler: () => ({
      compileQuery(given, id) {
        const { query, decode } = conversion(given);
        const compiled = plain.createQueryCompiler().compileQuery(query, id);
        decoders.set(compiled.query, decode);
        return compiled;
      },
    }),
  };
}

/** The database belongs to `db`, so `destroy` leaves it open. */
function sessionDriver(connect: () => SessionConnection): KyselyDriver {
  return {
    init: () => Promise.resolve(),
    destroy: () => Promise.resolve(),
    acquireConnection: () => Promise.resolve(connect()),
    releaseConnection: (connection: SessionConnection) => connection.end(false),
    beginTransaction: (connection: SessionConnection, settings) => connection.begin(settings),
    commitTransaction: (connection: SessionConnection) => connection.end(true),
    rollbackTransaction: (connection: SessionConnection) => connection.end(false),
    savepoint: (connection: SessionConnection, name) => connection.savepoint('SAVEPOINT', name),
    releaseSavepoint: (connection: SessionConnection, name) =>
      connection.savepoint('RELEASE', name),
    rollbackToSavepoint: (connection: SessionConnection, name) =>
      connection.savepoint('ROLLBACK TO', name),
  };
}
