import { createSchema, createYoga } from 'graphql-yoga';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { bakeryResolvers } from './bakery.js';

export interface RunningServer {
  readonly url: string;
  stop(): Promise<void>;
}

/** Serves the bakery API on a free loopback port. */
export async function startServer(): Promise<RunningServer> {
  const typeDefs = readFileSync(new URL('../../schema/bakery.graphql', import.meta.url), 'utf8');
  const schema = createSchema({ typeDefs, resolvers: bakeryResolvers() });
  const server = createServer(createYoga({ schema, logging: false }));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/graphql`,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
