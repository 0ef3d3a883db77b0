// Each dump is what a release stored. A later release must open it whole, migrating it if need be.
import { readFileSync } from 'node:fs';
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test, vi } from 'vitest';
import { CACHE_ONLY, listed, namesOf, sql, startWorld } from '../app/support/world.js';
import { databaseFile, release, rows } from '../migrations/app.js';

const restore = (name: string) =>
  databaseFile(readFileSync(new URL(name, import.meta.url), 'utf8'));

async function openStoredApp() {
  vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-01-01'), shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  const { server, bakery, open } = await startWorld([...'abcdef']);
  bakery.createReview({ dessertId: 'f', text: 'early' });
  server.offline();
  return {
    server,
    bakery,
    ...(await open({}, { driver: await openSqlite(restore('app-1.sql')) })),
  };
}

test('format 1 keeps its results, pages, held rows, preferences and tokens', async () => {
  const { app, desserts, reviews } = await openStoredApp();
  const list = await desserts.list({ size: 5 }).get(CACHE_ONLY);
  expect(listed(list)).toEqual(['a', 'renamed', 'd', 'e']);
  expect(list.data.desserts).toMatchObject({ total: 6, asOf: new Date('2024-05-01T10:00:00Z') });
  expect(list.data.desserts.items[0].favourite).toBe(true);
  const feed = await desserts.feed({ first: 2 }).get(CACHE_ONLY);
  expect([feed.data.feed.edges.map(({ cursor }) => cursor), feed.hasMore]).toEqual([
    ['a', 'b', 'd'],
    true,
  ]);
  expect((await reviews.byId({ id: '1' }).get(CACHE_ONLY)).data.review.text).toBe('early');
  expect(await app.preferences.get('fontSize')).toBe(20);
  expect(await app.tokens.bakery.get()).toEqual({ accessToken: 'access', refreshToken: 'refresh' });
});

test('format 1 sends its queued writes in order, under their keys, and keeps the refused one', async () => {
  const { app, queries, server, bakery } = await openStoredApp();
  server.online();
  await app.outbox.flush();
  await app.outbox.flush();
  expect(server.requests.at(-4).key).toBe('7cb45bca-e4b8-4397-83c4-03b532a0202d');
  expect(namesOf([...bakery.desserts.values()])).toEqual(['a', 'renamed', 'd', 'e', 'f', 'new']);
  const created = [...bakery.desserts.keys()].at(-1);
  expect(await queries.reviews().all()).toMatchObject([
    { dessert_id: created, text: 'of the new one' },
  ]);
  expect(await app.outbox.entries()).toMatchObject([
    { status: 'refused', arguments: { id: 'd', input: { name: 'bad' } } },
  ]);
});

test('format 1 undoes a queued deletion, and tells fetched rows from changed ones', async () => {
  const { app, queries } = await openStoredApp();
  const { id } = (await app.outbox.entries()).find(({ name }) => name === 'desserts.remove');
  await app.outbox.discard(id);
  expect(await sql(app, 'SELECT * FROM memo')).toEqual([['c', 'mine']]);
  await app.evict({ olderThan: 0 });
  expect(namesOf(await queries.desserts().all())).toEqual(['a', 'c', 'd', 'new', 'renamed']);
});

test('format 1 knows the migrations that have run', async () => {
  const path = restore('migrations-1.sql');
  const { open } = await release({
    'sql/migrations/1_notes.sql': 'CREATE TABLE note (body TEXT NOT NULL);',
    'sql/migrations/2_seed.sql': "INSERT INTO note VALUES ('once');",
    'sql/migrations/3_more.sql': "INSERT INTO note VALUES ('later');",
  });
  await open(path);
  expect(rows(path, 'SELECT body FROM note')).toEqual([['once'], ['later']]);
});
