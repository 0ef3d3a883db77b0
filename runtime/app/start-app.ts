import { sessionOf } from '../database/bind-queries.js';
import {
  connectDatabase,
  type Closable,
  type ConnectOptions,
} from '../database/connect-database.js';
import type { Driver } from '../database/driver.js';
import type { Auth } from '../transport/options.js';
import { createPreferences } from './account/preferences.js';
import { StoredTokens, type RefreshTokens, type TokenStorage } from './account/token-store.js';
import { buildRepositories, type RepositoryClass } from './build-repositories.js';
import { Store } from './cache/store.js';
import { lazyParts } from './lazy-parts.js';
import { startServices } from './services.js';
import type { TableSpec } from './spec.js';
import { appComponent } from './storage/sql.js';
import type { WriteSpec } from './writes/write-spec.js';

type ClientMaker = (options: never) => object;

/** What generated code knows of an app. */
interface Definition {
  readonly openDatabase?: (driver: Driver, options: ConnectOptions) => Promise<Closable>;
  readonly apis?: Readonly<Record<string, ClientMaker>>;
  readonly tables?: readonly TableSpec[];
  readonly repositories?: Readonly<Record<string, RepositoryClass>>;
  readonly queued?: readonly WriteSpec[];
  readonly preferences?: Readonly<Record<string, unknown>>;
}

interface Options {
  readonly driver?: Driver;
  readonly database?: ConnectOptions;
  readonly apis?: Readonly<Record<string, object>>;
  readonly repositories?: object;
  readonly preferences?: object;
  readonly tokenStorage?: TokenStorage;
}

interface Setup {
  readonly client?: object;
  readonly auth?: Auth;
  readonly refreshTokens?: RefreshTokens<object>;
}

/** The body of a generated `createApp`. */
export async function startApp<App>(options: Options, definition: Definition): Promise<App> {
  const { openDatabase, repositories, preferences, apis: makers = {} } = definition;
  const needsDriver = !!(openDatabase ?? repositories ?? preferences);
  if (!needsDriver) {
    const apis = lazyParts(makers, (make, name) => makeClient(make, name, options));
    return { apis, close: async () => undefined } as App;
  }
  const db = await open(options, definition);
  const session = sessionOf(db);
  const tokens = lazyParts(
    makers,
    (_, name) => new StoredTokens(session, name, options.tokenStorage),
  );
  const apis = lazyParts(makers, (make, name) => makeClient(make, name, options, tokens[name]));
  const parts = {
    ...(openDatabase && { db }),
    ...(preferences && {
      preferences: options.preferences ?? createPreferences(session, preferences),
    }),
    ...(definition.apis && { apis, tokens }),
  };
  if (!definition.apis) return { ...parts, close: () => db.close() } as App;

  const services = startServices(
    new Store(db, session, definition.tables ?? [], apis),
    db,
    definition.queued ?? [],
    Object.values(tokens),
  );
  const { runner, outbox, evict, signOut, close } = services;
  const built =
    repositories &&
    buildRepositories(repositories, options.repositories ?? {}, { ...parts, ...runner });
  return { ...parts, ...(built && { repositories: built, outbox, evict }), signOut, close } as App;
}

function makeClient(
  make: ClientMaker,
  name: string,
  { apis }: Options,
  tokens?: StoredTokens,
): object {
  const setup: Setup | undefined = apis?.[name];
  if (setup === undefined) throw new TypeError(`\`createApp\` needs \`apis.${name}\`.`);
  const { client: given, refreshTokens, ...own } = setup;
  if (given) return given;
  const auth = tokens
    ? tokens.auth(own.auth, refreshTokens && ((stored) => refreshTokens(stored, client)))
    : own.auth;
  const client = make({ ...own, auth } as never);
  return client;
}

/** Tenon's own tables come in the same transaction as the user's migrations. */
function open(
  { driver, database }: Options,
  { openDatabase, apis, preferences }: Definition,
): Promise<Closable> {
  const dialect = driver?.dialect ?? 'sqlite';
  const options = { ...database, components: apis || preferences ? [appComponent(dialect)] : [] };
  const schema = { dialect, foreignKeys: true, create: [] };
  return openDatabase
    ? openDatabase(driver as Driver, options)
    : connectDatabase(driver as Driver, options, { schema, queries: {} });
}
