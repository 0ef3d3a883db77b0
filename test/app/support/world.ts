import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { onTestFinished, vi } from 'vitest';
import { sessionOf } from '../../../runtime/database/bind-queries.js';
import * as graphql from '../../cases/app/bakery-graphql/expected/index.js';
import * as openapi from '../../cases/app/bakery-openapi/expected/index.js';
import { scratchFolder } from '../../support/project.js';
import { BAKED_AT } from './bakery.js';
import { startServer } from './server.js';

/** A server with these desserts, and a way to open apps on one database file. All end with the test. */
export async function startWorld(
  names = ['a', 'b', 'c'],
  protocol: 'graphql' | 'openapi' = 'graphql',
) {
  const server = await startServer();
  server.bakery.seed(...names);
  const path = join(scratchFolder(), 'app.db');
  const url = protocol === 'graphql' ? `${server.url}/graphql` : server.url;
  const apps = [];
  async function end() {
    await Promise.all(apps.map((app) => app.close()));
    await server.close();
  }
  onTestFinished(end);
  async function open(api = {}, options = {}) {
    const { createApp } = protocol === 'graphql' ? graphql : openapi;
    const app = await createApp({
      driver: await openSqlite(path),
      apis: { bakery: { url, ...api } },
      ...options,
    });
    apps.push(app);
    return { app, ...app.repositories, queries: app.db.bakeryQueries };
  }
  return { server, bakery: server.bakery, path, url, open, end, ...(await open()) };
}

export async function sql(app, text: string) {
  const writes = text.startsWith('SELECT') ? [] : 'all';
  return (await sessionOf(app.db).execute({ sql: text, writes })).rows;
}

export const namesOf = (rows) => rows.map(({ name }) => name);
export const listed = ({ data }) => namesOf(data.desserts.items);
export const input = (name: string) => ({ name, price: 2, bakedAt: new Date(BAKED_AT) });
export const CACHE_ONLY = { policy: 'cache-only' };

export const eventually = (check: () => unknown) =>
  vi.waitFor(check, { interval: 2, timeout: 10_000 });

/** Collects what a watch tells. `until` waits for its latest state to be the one wanted. */
export function watched(watch: (listener) => () => void) {
  const states = [];
  const stop = watch((state) => states.push(state));
  onTestFinished(stop);
  const until = (isWanted: (state) => unknown) =>
    eventually(() => {
      if (states.length > 0 && isWanted(states.at(-1))) return states.at(-1);
      throw new Error(`Not the state wanted: ${JSON.stringify(states.at(-1))}`);
    });
  return { states, stop, until };
}
