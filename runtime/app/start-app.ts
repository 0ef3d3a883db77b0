import { sessionOf } from '../database/bind-queries.js';
import {
  connectDatabase,
  type Closable,
  type ConnectOptions,
} from '../database/connect-database.js';
import type { Driver } from '../database/driver.js';
import { lazyParts } from './lazy-parts.js';
import { OnlineWrites } from './online-writes.js';
import { createRead } from './reads/create-read.js';
import { Reader } from './reads/reader.js';
import type { ReadSpec, TableSpec } from './spec.js';
import { appComponent } from './store/sql.js';
import { Store } from './store/store.js';

type RepositoryClass = new (context: never) => object;

/** What generated code knows of an app. */
interface Definition {
  readonly openDatabase?: (driver: Driver, options: ConnectOptions) => Promise<Closable>;
  readonly apis?: Readonly<Record<string, (options: never) => object>>;
  readonly tables?: readonly TableSpec[];
  readonly repositories?: Readonly<Record<string, RepositoryClass>>;
}

interface Options {
  readonly driver?: Driver;
  readonly database?: ConnectOptions;
  readonly apis?: Readonly<Record<string, object>>;
  readonly repositories?: object;
}

/** The body of a generated `createApp`. */
export async function startApp<App>(options: Options, definition: Definition): Promise<App> {
  const { openDatabase, repositories } = definition;
  const apis = lazyParts(definition.apis ?? {}, (create, name) => {
    const setup = options.apis?.[name];
    if (setup === undefined) throw new TypeError(`\`createApp\` needs \`apis.${name}\`.`);
    return 'client' in setup ? setup.client : create(setup as never);
  });
  if (!openDatabase && !repositories) return { apis, close: async () => undefined } as App;

  const db = await open(options, definition);
  const store = new Store(db, sessionOf(db), definition.tables ?? [], apis);
  const reader = new Reader(store);
  const writes = new OnlineWrites(store, async () => undefined);
  const parts = { ...(openDatabase && { db }), ...(definition.apis && { apis }) };
  const context = {
    ...parts,
    read: (entry: ReadSpec, args: unknown) => createRead(reader, entry, args),
    write: writes.send.bind(writes),
  };
  return {
    ...parts,
    ...(repositories && {
      repositories: buildRepositories(repositories, options.repositories ?? {}, context),
    }),
    async close() {
      store.interrupt('closed');
      await writes.finish();
      await db.close();
    },
  } as App;
}

/** Tenon's own tables come in the same transaction as the user's migrations. */
function open(
  { driver, database }: Options,
  { openDatabase, repositories }: Definition,
): Promise<Closable> {
  const dialect = driver?.dialect ?? 'sqlite';
  const options = { ...database, components: repositories ? [appComponent(dialect)] : [] };
  const schema = { dialect, foreignKeys: true, create: [] };
  return openDatabase
    ? openDatabase(driver as Driver, options)
    : connectDatabase(driver as Driver, options, { schema, queries: {} });
}

function buildRepositories(
  classes: Readonly<Record<string, RepositoryClass>>,
  overrides: object,
  context: object,
): object {
  return lazyParts(classes, (Generated, name) => {
    const given = Object.hasOwn(overrides, name)
      ? (overrides as Record<string, RepositoryClass>)[name]
      : undefined;
    const Own = given ?? Generated;
    const isClass =
      Own === Generated || Own.prototype instanceof Generated || /^class\b/.test(String(Own));
    return isClass ? new Own(context as never) : Reflect.apply(Own, undefined, [context]);
  });
}
