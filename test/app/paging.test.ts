import { describe, expect, test } from 'vitest';
import { CACHE_ONLY, listed, namesOf, startWorld, watched } from './support/world.js';

const FIVE = ['a', 'b', 'c', 'd', 'e'];

describe.each([
  ['offset', 'graphql', (desserts) => desserts.byOffset({ size: 2 }), listed],
  ['page number', 'graphql', (desserts) => desserts.byPage({ page: 1, size: 2 }), listed],
  [
    'Relay cursor',
    'graphql',
    (desserts) => desserts.feed({ first: 2 }),
    ({ data }) => data.feed.edges.map(({ node }) => node.name),
  ],
  [
    'next URL',
    'openapi',
    (desserts) => desserts.feed({ query: { size: 2 } }),
    ({ data }) => namesOf(data.items),
  ],
])('by %s', (_, protocol, readOf, names) => {
  test('loads to the end, and no further', async () => {
    const { desserts, server } = await startWorld(FIVE, protocol);
    const read = readOf(desserts);
    const { until } = watched(read.watch);
    expect(await read.get()).toMatchObject({ hasMore: true });
    const [second] = await Promise.all([read.loadMore(), read.loadMore()]);
    expect(names(second)).toEqual(['a', 'b', 'c', 'd']);
    expect(await read.loadMore()).toMatchObject({ hasMore: false });
    expect(names(await read.loadMore())).toEqual(FIVE);
    expect(names(await until(({ hasMore, fetching }) => !hasMore && !fetching))).toEqual(FIVE);
    expect(server.requests).toHaveLength(3);
  });

  test('position and order survive a restart and a refresh', async () => {
    const { app, desserts, open } = await startWorld(FIVE.toReversed(), protocol);
    await readOf(desserts).loadMore();
    await readOf(desserts).loadMore();
    await app.close();
    const read = readOf((await open()).desserts);
    expect(names(await read.get(CACHE_ONLY))).toEqual(['e', 'd', 'c', 'b']);
    expect(names(await read.get())).toEqual(['e', 'd', 'c', 'b']);
    expect(names(await read.loadMore())).toEqual(FIVE.toReversed());
    expect(names(await read.refresh({ reset: true }))).toEqual(['e', 'd']);
  });

  test('overlapping pages give no duplicates, and a failed one loses nothing', async () => {
    const { desserts, bakery, server } = await startWorld(FIVE, protocol);
    const read = readOf(desserts);
    await read.get();
    bakery.desserts.clear();
    bakery.seed('new', ...FIVE);
    server.next({ status: 503 });
    expect(await read.loadMore()).toMatchObject({ hasMore: true, error: { status: 503 } });
    while ((await read.loadMore()).hasMore);
    expect(names(await read.get(CACHE_ONLY))).toEqual(FIVE);
  });
});
