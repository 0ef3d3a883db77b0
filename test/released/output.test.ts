// Users commit what Tenon generates, and may upgrade the package without generating again. The
// folders `output-1/` and `output-2/` are as each release wrote them for test/cases/app. Never edit them.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../app/support/server.js';
import { CACHE_ONLY, input, namesOf } from '../app/support/world.js';
import { compileErrors } from '../support/compile.js';
import { readFiles } from '../support/project.js';
const HASHES = { 'output-1': '23a416a5471f5305', 'output-2': '25345e7e9dbb1ddd' };
const folders = Object.keys(HASHES).map((name) => join(import.meta.dirname, name));

const PROTOCOLS = {
  GraphQL: {
    project: 'bakery-graphql',
    path: '/graphql',
    feed: { first: 2 },
    itemsOf: ({ feed }) => feed.edges.map(({ node }) => node),
    create: (name) => ({ input: input(name) }),
    update: (id, name) => ({ id, input: { name } }),
    remove: (id) => ({ id }),
    review: (dessertId, text) => ({ dessertId, text }),
  },
  OpenAPI: {
    project: 'bakery-openapi',
    path: '',
    feed: { query: { size: 2 } },
    itemsOf: ({ items }) => items,
    create: (name) => ({ body: input(name) }),
    update: (id, name) => ({ path: { id }, body: { name } }),
    remove: (id) => ({ path: { id } }),
    review: (dessertId, text) => ({ path: { dessertId }, body: { text } }),
  },
};

test.each(Object.entries(HASHES))('the released %s is unchanged', (name, expected) => {
  const files = readFiles(join(import.meta.dirname, name));
  expect(createHash('sha256').update(JSON.stringify(files)).digest('hex').slice(0, 16)).toBe(
    expected,
  );
});

test("the released output compiles against today's runtime", () => {
  expect(compileErrors(folders)).toBe('');
});

const outputs = Object.keys(HASHES).flatMap((release) =>
  Object.entries(PROTOCOLS).map((entry) => [release, ...entry]),
);

describe.each(outputs)('the released %s for %s', (release, _, protocol) => {
  async function start() {
    const server = await startServer();
    onTestFinished(() => server.close());
    server.bakery.seed('a', 'b', 'c');
    const { createApp } = await import(
      join(import.meta.dirname, release, protocol.project, 'generated/index.ts')
    );
    const app = await createApp({
      driver: await openSqlite(':memory:'),
      apis: { bakery: { url: server.url + protocol.path, retries: 0 } },
    });
    onTestFinished(() => app.close());
    return { server, app, ...app.repositories, queries: app.db.bakeryQueries };
  }

  test('reads pages, and serves them from the cache when offline', async () => {
    const { server, desserts } = await start();
    const feed = desserts.feed(protocol.feed);
    const first = await feed.get();
    expect([namesOf(protocol.itemsOf(first.data)), first.hasMore]).toEqual([['a', 'b'], true]);
    await feed.loadMore();
    server.offline();
    const all = await feed.get();
    expect(namesOf(protocol.itemsOf(all.data))).toEqual(['a', 'b', 'c']);
    expect(all).toMatchObject({ fromCache: true, hasMore: false });
  });

  test('runs SQL on the fetched rows, and reads see it', async () => {
    const { desserts, queries } = await start();
    await desserts.feed(protocol.feed).get();
    await queries.star({ id: 'b' });
    const rows = [
      { name: 'a', favourite: false, baked_at: new Date('2024-05-01T10:00:00Z') },
      { name: 'b', favourite: true },
    ];
    expect(await queries.desserts().all()).toMatchObject(rows);
    const { data } = await desserts.feed(protocol.feed).get(CACHE_ONLY);
    expect(protocol.itemsOf(data)).toMatchObject(rows);
  });

  test('queues writes offline, then sends them in order and undoes the refused one', async () => {
    const { server, app, desserts, reviews, queries } = await start();
    await desserts.feed(protocol.feed).get();
    server.offline();
    await desserts.create(protocol.create('new'));
    await desserts.update(protocol.update('a', 'bad'));
    await desserts.remove(protocol.remove('b'));
    const pending = await queries.desserts().all();
    expect(namesOf(pending)).toEqual(['bad', 'new']);
    await reviews.create(protocol.review(pending[1].id, 'good'));
    server.online();
    await app.outbox.flush();
    await app.outbox.flush();
    expect(server.bakery.applied).toEqual([
      'createDessert new',
      'deleteDessert b',
      'createReview d1 good',
    ]);
    expect(namesOf(await queries.desserts().all())).toEqual(['a', 'new']);
    expect(await queries.reviews().all()).toMatchObject([{ id: 2, dessert_id: 'd1' }]);
    expect(await app.outbox.entries()).toMatchObject([{ status: 'refused' }]);
  });
});
