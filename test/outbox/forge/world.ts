import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { openPostgres } from 'tenon-codegen/postgres';
import { onTestFinished } from 'vitest';
import { sql } from '../../app/support/world.js';
import { databaseFile } from '../../migrations/app.js';
import { emptyPGlite, newDatabase, newPool, serverUrl } from '../../postgres/servers.js';
import { scratchFolder } from '../../support/project.js';
import { forgeModule, toRest, type Variant } from './project.js';
import { startForge } from './server.js';

const realNow = Date.now;
let postgresUrl: Promise<string> | undefined;

/** Gives drivers for one new database: on a PostgreSQL server if there is one, and else on PGlite. */
async function newDriverMaker(dialect, dump = '') {
  if (dialect !== 'postgres') {
    const path = dump ? databaseFile(dump) : join(scratchFolder(), 'app.db');
    return () => openSqlite(path);
  }
  if (!serverUrl) {
    const instance = await emptyPGlite();
    await instance.exec(dump);
    return () => openPostgres(instance);
  }
  const url = await (postgresUrl ??= newDatabase());
  const pool = newPool(url);
  await pool.query(`DROP SCHEMA public CASCADE; CREATE SCHEMA public; ${dump}`);
  await pool.end();
  return () => openPostgres(newPool(url), { owned: true });
}

/** A forge with two issues in `app` and one elsewhere, and a way to open tabs on one database. */
export async function startWorld(variant: Variant, dump?: string) {
  const server = await startForge();
  const { forge } = server;
  forge.addIssue({ repo: 'other', title: 'elsewhere', mark: 'elsewhere' });
  for (const title of ['first', 'locked']) forge.addIssue({ repo: 'app', title, mark: title });
  forge.addLabel({ name: 'bug' });
  forge.applied.length = 0;
  const newDriver = await newDriverMaker(variant.dialect, dump);
  const isRest = variant.protocol === 'openapi';
  const apps = [];
  let skipped = 0;
  Date.now = () => realNow() + skipped;

  async function open({
    release = variant.release,
    module = undefined,
    api = {},
    ...options
  } = {}) {
    const { createApp } = module ?? (await forgeModule({ ...variant, release }));
    const url = isRest ? server.url : `${server.url}/graphql`;
    const app = await createApp({
      driver: await newDriver(),
      apis: { forge: { url, ...api } },
      ...options,
    });
    apps.push(app);
    /** Calls an entry with flat arguments, whatever the protocol. Issues are in `app`. */
    function call(entry: string, flat = {}, ...rest) {
      const [repository, name] = entry.split('.');
      const args = repository === 'issues' ? { repo: 'app', ...flat } : flat;
      return app.repositories[repository][name](
        isRest ? toRest(args, !/remove/.test(name)) : args,
        ...rest,
      );
    }
    return {
      app,
      call,
      release,
      rows: (query: string) => sql(app, query),
      titles: async () => (await sql(app, 'SELECT title FROM issue ORDER BY title')).flat(),
      statuses: async () => (await app.outbox.entries()).map(({ status }) => status),
    };
  }
  async function end() {
    await Promise.all(apps.splice(0).map((app) => app.close()));
    await server.close();
    Date.now = realNow;
  }
  onTestFinished(end);
  return { server, forge, open, end, skip: (ms: number) => void (skipped += ms) };
}

/** One open tab that has cached the issues and labels, and whose server cannot be reached. */
export async function offlineWorld(variant: Variant, options = {}) {
  const world = await startWorld(variant);
  const tab = await world.open(options);
  await tab.call('issues.list').get();
  await tab.call('labels.list').get();
  world.server.offline();
  world.server.requests.length = 0;
  /** Lets an attempt that is under way fail first, so that the next one meets the server as it now is. */
  async function reconnect(always = () => undefined, app = tab.app) {
    await app.outbox.flush();
    world.server.always(always);
    await app.outbox.flush();
  }
  return { ...world, ...tab, reconnect };
}
