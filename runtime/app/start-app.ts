import { sessionOf } from '../database/bind-queries.js';
import { connectDatabase, type Closable } from '../database/connect-database.js';
import type { Driver } from '../database/driver.js';
import type { ClosableApp } from './app.js';
import { startExtended } from './extend-app.js';
import { setupOf, type AppOptions, type Definition, type StartingApp } from './features/feature.js';
import { lazyParts } from './features/lazy-parts.js';
import { appComponent } from './storage/sql.js';

/** The body of a generated `createApp`. */
export async function startApp<App>(options: AppOptions, definition: Definition): Promise<App> {
  if (!options.extensions?.length) return start(options, definition);
  return startExtended(options, definition, start<App & ClosableApp>);
}

async function start<App>(options: AppOptions, definition: Definition): Promise<App> {
  const { openDatabase, features = [], apis: makers = {} } = definition;
  if (!openDatabase && features.length === 0) {
    const apis = lazyParts(makers, (make, name) => {
      const setup = setupOf(options, name);
      return setup.client ?? make(setup as never);
    });
    return { apis, close: async () => undefined } as App;
  }
  const db = await open(options, definition);
  const shared = openDatabase ? { db } : {};
  const app: StartingApp = {
    options,
    definition,
    db,
    session: sessionOf(db),
    shared,
    members: {},
    onWake: [],
    onClosing: [],
    onEnd: [],
  };
  async function closeOnce(): Promise<void> {
    await Promise.all(app.onClosing.map((listener) => listener()));
    await db.close();
    for (const listener of app.onEnd) listener('closed');
  }
  let closing: Promise<void> | undefined;
  const close = (): Promise<void> =>
    app.onClosing.length === 0 ? db.close() : (closing ??= closeOnce());
  try {
    for (const feature of features) await feature(app);
  } catch (error) {
    await close();
    throw error;
  }
  return { ...shared, ...app.members, close } as App;
}

/** Tenon's own tables come in the same transaction as the user's migrations. */
function open(
  { driver, database }: AppOptions,
  { openDatabase, features = [] }: Definition,
): Promise<Closable> {
  const dialect = driver?.dialect ?? 'sqlite';
  const options = { ...database, components: features.length > 0 ? [appComponent(dialect)] : [] };
  const schema = { dialect, foreignKeys: true, create: [] };
  return openDatabase
    ? openDatabase(driver as Driver, options)
    : connectDatabase(driver as Driver, options, { schema, queries: {} });
}
