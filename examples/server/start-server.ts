import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { wireServices } from './container.js';
import { createHandler } from './create-handler.js';
import { openDatabase } from './generated/index.js';
import type { DessertInput } from './generated/resolver-types.js';
import { openDriver } from './open-driver.js';
import { Provider, type ProviderSettings } from './openid/provider.js';
import { seedDesserts } from './seed-desserts.js';

export interface ServerOptions {
  /** @defaultValue a free one */
  readonly port?: number | undefined;
  /** A PostgreSQL server. Without one, the data is in PGlite. @defaultValue `DATABASE_URL` */
  readonly databaseUrl?: string | undefined;
  /** Where PGlite keeps the data. Without it, the data is in memory. */
  readonly dataDir?: string | undefined;
  /** What a bakery without desserts starts with. */
  readonly desserts?: readonly DessertInput[] | undefined;
  /** @defaultValue 15 minutes */
  readonly tokenLifetimeMs?: number | undefined;
  /** An OpenID provider that users may sign in with. */
  readonly provider?: ProviderSettings | undefined;
}

export interface RunningServer {
  readonly url: string;
  stop(): Promise<void>;
}

/** Creates or migrates the database, and serves the bakery API on loopback. */
export async function startServer(options: ServerOptions = {}): Promise<RunningServer> {
  const { port = 0, dataDir, provider, desserts = [], tokenLifetimeMs = 15 * 60_000 } = options;
  const { databaseUrl = process.env['DATABASE_URL'] } = options;
  const db = await openDatabase(await openDriver(databaseUrl, dataDir));
  const container = wireServices(db, tokenLifetimeMs, provider && new Provider(provider));
  const server = createServer(createHandler(container));
  try {
    await db.answerQueries.removeOld();
    await seedDesserts(container.cradle, desserts);
    await once(server.listen(port, '127.0.0.1'), 'listening');
  } catch (error) {
    await db.close();
    throw error;
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    async stop() {
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
      await db.close();
    },
  };
}
