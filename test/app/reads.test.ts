import { afterEach, describe, expect, test, vi } from 'vitest';
import { BAKED_AT } from './support/bakery.js';
import {
  CACHE_ONLY,
  eventually,
  input,
  listed,
  namesOf,
  sql,
  startWorld,
  watched,
} from './support/world.js';

afterEach(() => vi.useRealTimers());
const later = (ms) => vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + ms });
const settled = ({ status, fetching }) => status !== 'loading' && !fetching;

describe('policies', () => {
  test('network-first gives models and converted values, and the same from the cache', async () => {
    const { desserts, server } = await startWorld(['a']);
    const a = {
      id: 'a',
      name: 'a',
      price: 1,
      baked_at: new Date(BAKED_AT),
      note: null,
      favourite: false,
    };
    const data = { desserts: { items: [a], total: 1, asOf: new Date(BAKED_AT) } };
    expect(await desserts.list().get()).toEqual({
      data,
      fromCache: false,
      stale: false,
      hasMore: false,
    });
    server.offline();
    expect(await desserts.list().get()).toMatchObject({
      data,
      fromCache: true,
      error: { kind: 'offline' },
    });
  });

  test.each([
    [500, true],
    [503, true],
    [429, true],
    [400, false],
    [401, false],
    [403, false],
    [404, false],
  ])('after a %i, falling back is %s', async (status, fallsBack) => {
    const { desserts, server } = await startWorld();
    await desserts.list().get();
    server.next({ status });
    if (fallsBack)
      expect(await desserts.list().get()).toMatchObject({ fromCache: true, error: { status } });
    else await expect(desserts.list().get()).rejects.toMatchObject({ status });
  });

  test('cache-only tells empty from never fetched, and network-only never falls back', async () => {
    const { desserts, server } = await startWorld([]);
    await expect(desserts.list().get(CACHE_ONLY)).rejects.toMatchObject({ kind: 'not-cached' });
    await desserts.list().get({ policy: 'network-only' });
    server.offline();
    expect(listed(await desserts.list().get(CACHE_ONLY))).toEqual([]);
    await expect(desserts.list().get({ policy: 'network-only' })).rejects.toMatchObject({
      kind: 'offline',
    });
    await expect(desserts.list().get({ policy: 'cache' })).rejects.toThrow(/must be one of/);
  });

  test('cache-first asks again after maxAge, and gives stale data when it cannot', async () => {
    const { desserts, server } = await startWorld();
    const read = desserts.byId({ id: 'a' });
    expect([(await read.get()).fromCache, (await read.get()).fromCache]).toEqual([false, true]);
    later(3_600_001);
    server.next({ status: 503 });
    expect(await read.get()).toMatchObject({ fromCache: true, stale: true });
    expect(await read.get()).toMatchObject({ fromCache: false, stale: false });
    expect(server.requests).toHaveLength(3);
  });

  test('cache-and-network gives the cache and refreshes it', async () => {
    const { desserts, bakery } = await startWorld(['a']);
    const options = { policy: 'cache-and-network' };
    expect((await desserts.list().get(options)).fromCache).toBe(false);
    bakery.seed('b');
    expect(listed(await desserts.list().get(options))).toEqual(['a']);
    await eventually(async () =>
      expect(listed(await desserts.list().get(CACHE_ONLY))).toEqual(['a', 'b']),
    );
  });

  test('two entries of one operation share a fetch, and each gives its own data', async () => {
    const { desserts, reviews, server } = await startWorld();
    const [rows, whole] = await Promise.all([
      reviews.of({ id: 'a' }).refresh(),
      desserts.byId({ id: 'a' }).refresh(),
    ]);
    expect([rows.data, whole.data.dessert.id, server.requests.length]).toEqual([[], 'a', 1]);
  });

  test('equal requests share one fetch, whatever the order of their keys', async () => {
    const { desserts, server, open } = await startWorld();
    const [one, same, other] = [
      { page: 1, size: 2 },
      { size: 2, page: 1, offset: undefined },
      { page: 2, size: 2 },
    ].map(desserts.list);
    await Promise.all([one.get(), same.get(), one.refresh(), other.get()]);
    expect(server.requests).toHaveLength(2);
    const foreign = (await open()).desserts.list({ page: 1, size: 2 });
    expect([same, other, foreign].map(one.equals)).toEqual([true, false, false]);
  });
});

describe('watch', () => {
  test('tells loading, the answer, and each change by any route, once', async () => {
    const { desserts, queries } = await startWorld(['a', 'b']);
    const { states, until } = watched(desserts.list().watch);
    await until(settled);
    await queries.rename({ id: 'a', name: 'by SQL' });
    await until((state) => listed(state)[0] === 'by SQL');
    await desserts.updateNow({ id: 'b', input: { name: 'by write' } });
    await until((state) => listed(state)[1] === 'by write');
    expect(states.map(({ status, fetching, fromCache }) => [status, fetching, fromCache])).toEqual([
      ['loading', true, false],
      ...Array(3).fill(['success', false, false]),
    ]);
  });

  test('a failed refresh keeps the data, with the error beside it until one succeeds', async () => {
    const { desserts, server } = await startWorld();
    const { until } = watched(desserts.list().watch);
    const { data } = await until(settled);
    server.next({ status: 403 });
    await expect(desserts.list().refresh()).rejects.toMatchObject({ status: 403 });
    const failed = await until(({ error }) => error);
    expect(failed).toMatchObject({ status: 'success', fromCache: true, error: { status: 403 } });
    expect(failed.data).toBe(data);
    await desserts.list().refresh();
    await until(({ error, fromCache }) => !error && !fromCache);
  });

  test('cache-and-network shows the cache first; network-first shows it only as a fallback', async () => {
    const { desserts, server } = await startWorld();
    await desserts.list().get();
    const gate = server.hold();
    const eager = watched((listener) =>
      desserts.list().watch(listener, { policy: 'cache-and-network' }),
    );
    await eager.until(({ fromCache, fetching }) => fromCache && fetching);
    gate.release();
    expect(await eager.until(settled)).toMatchObject({ fromCache: false });
    server.next({ status: 403 });
    expect(await watched(desserts.list().watch).until(settled)).toMatchObject({
      status: 'error',
      data: undefined,
    });
    server.next({ status: 502 });
    expect(await watched(desserts.list().watch).until(settled)).toMatchObject({
      status: 'success',
      fromCache: true,
    });
  });

  test('cache-only waits for someone else to fetch, in any process', async () => {
    const { desserts, server, open } = await startWorld();
    const { until } = watched((listener) => desserts.list().watch(listener, CACHE_ONLY));
    expect(await until(settled)).toMatchObject({ status: 'error', error: { kind: 'not-cached' } });
    await (await open()).desserts.list().get();
    expect(await until(({ data }) => data)).toMatchObject({ error: undefined, fromCache: true });
    expect(server.requests).toHaveLength(1);
  });

  test('an invalidating write refetches what is watched, and leaves the rest stale', async () => {
    const { desserts, server } = await startWorld(['a']);
    await desserts.list({ size: 5 }).get();
    const { until, stop } = watched(desserts.list().watch);
    await until(settled);
    await desserts.createNow({ input: input('new') });
    await until((state) => settled(state) && listed(state).includes('new'));
    stop();
    expect(server.requests).toHaveLength(4);
    expect(await desserts.list({ size: 5 }).get(CACHE_ONLY)).toMatchObject({ stale: true });
    expect(listed(await desserts.list({ size: 5 }).get({ policy: 'cache-first' }))).toEqual([
      'a',
      'new',
    ]);
  });

  test('an entry reads through named SQL, which shows rows that no response had', async () => {
    const { reviews, bakery, server } = await startWorld();
    bakery.createReview({ dessertId: 'a', text: 'theirs' });
    const { until } = watched(reviews.of({ id: 'a' }).watch);
    await until(settled);
    server.offline();
    await reviews.create({ dessertId: 'a', text: 'mine' });
    await until(({ data }) => data.map(({ text }) => text).join() === 'mine,theirs');
    await expect(reviews.of({ id: 'b' }).get()).rejects.toMatchObject({ kind: 'offline' });
  });
});

describe('the cache', () => {
  test("`prunes` deletes what the server no longer has, but nothing pending, newer or the user's", async () => {
    const { app, reviews, queries, bakery, server } = await startWorld();
    for (const [dessertId, text] of [
      ['a', 'gone'],
      ['a', 'kept'],
      ['b', 'other'],
    ])
      bakery.createReview({ dessertId, text });
    await Promise.all([reviews.of({ id: 'a' }).get(), reviews.of({ id: 'b' }).get()]);
    await sql(app, "INSERT INTO review VALUES (99, 'a', 'own', 0)");
    bakery.deleteReview({ id: '1' });
    const gate = server.hold();
    const slow = reviews.of({ id: 'a' }).get();
    await gate.arrived;
    await (
      await reviews.create({ dessertId: 'a', text: 'newer' })
    ).settled;
    server.offline();
    await reviews.create({ dessertId: 'a', text: 'pending' });
    gate.release();
    await slow;
    expect((await queries.reviews().all()).map(({ text }) => text)).toEqual([
      'kept',
      'newer',
      'other',
      'own',
      'pending',
    ]);
  });

  test("a refresh keeps local columns and the user's child rows", async () => {
    const { app, desserts, queries, bakery } = await startWorld(['a']);
    await desserts.list().get();
    await queries.star({ id: 'a' });
    await sql(app, "INSERT INTO memo VALUES ('a', 'mine')");
    bakery.desserts.get('a').price = 9;
    expect((await desserts.list().get()).data.desserts.items).toMatchObject([
      { price: 9, favourite: true },
    ]);
    expect(await sql(app, 'SELECT text FROM memo')).toEqual([['mine']]);
  });

  test('a deleted row leaves no hole in a list or a connection, and is null elsewhere', async () => {
    const { desserts, queries, bakery } = await startWorld();
    bakery.createReview({ dessertId: 'b', text: 'blocks a plain delete' });
    const [list, feed, one] = [
      desserts.list(),
      desserts.feed({ first: 9 }),
      desserts.byId({ id: 'b' }),
    ];
    await Promise.all([list.get(), feed.get(), one.get()]);
    expect(await desserts.removeNow({ id: 'b' })).toEqual({ deleteDessert: true });
    await queries.remove({ id: 'c' });
    expect(listed(await list.get(CACHE_ONLY))).toEqual(['a']);
    expect((await feed.get(CACHE_ONLY)).data.feed.edges).toMatchObject([{ cursor: 'a' }]);
    expect((await one.get(CACHE_ONLY)).data).toEqual({ dessert: null });
    expect(await queries.reviews().all()).toEqual([]);
  });

  test("a row that the user's own rows need outlasts `deletes`", async () => {
    const { app, desserts, queries } = await startWorld(['a']);
    await desserts.byId({ id: 'a' }).get();
    await sql(app, "INSERT INTO purchase VALUES ('a')");
    await desserts.removeNow({ id: 'a' });
    expect(namesOf(await queries.desserts().all())).toEqual(['a']);
    expect(await sql(app, 'SELECT * FROM tag')).toEqual([['a', 'sweet']]);
  });

  test('a child that comes before its parent is served, and enters its table with the parent', async () => {
    const { desserts, reviews, queries, bakery } = await startWorld();
    const { id } = bakery.createReview({ dessertId: 'a', text: 'early' });
    const review = { id: 1, dessert_id: 'a', text: 'early', seen: false };
    expect((await reviews.byId({ id }).get()).data).toEqual({ review });
    expect((await reviews.byId({ id }).get(CACHE_ONLY)).data).toEqual({ review });
    expect(await queries.reviews().all()).toEqual([]);
    await desserts.list().get();
    expect(await queries.reviews().all()).toEqual([review]);
  });

  test('a partial selection updates only its columns, and serves rows that it cannot insert', async () => {
    const { desserts, queries, bakery } = await startWorld(['a']);
    await desserts.list().get();
    bakery.seed('b');
    Object.assign(bakery.desserts.get('a'), { name: 'renamed', price: 7 });
    await desserts.names().get();
    const { items } = (await desserts.names().get(CACHE_ONLY)).data.desserts;
    expect(items).toEqual([
      expect.objectContaining({ name: 'renamed', price: 1 }),
      { id: 'b', name: 'b' },
    ]);
    expect(await queries.desserts().all()).toHaveLength(1);
  });

  test('a result of another version of the operation is a miss', async () => {
    const { app, desserts } = await startWorld();
    await desserts.list().get();
    await sql(app, "UPDATE _tenon_results SET id = 'older' || substr(id, 6)");
    await expect(desserts.list().get(CACHE_ONLY)).rejects.toMatchObject({ kind: 'not-cached' });
  });
});

describe('a slow, older response', () => {
  async function slowList(world) {
    await world.desserts.list().get();
    const gate = world.server.hold();
    const slow = world.desserts.list().get();
    await gate.arrived;
    return async () => (gate.release(), listed(await slow));
  }

  test('undoes no write or deletion, of this process or another', async () => {
    const world = await startWorld();
    const finish = await slowList(world);
    await world.desserts.updateNow({ id: 'a', input: { name: 'newer' } });
    await (await world.open()).desserts.removeNow({ id: 'b' });
    await world.queries.rename({ id: 'c', name: 'by SQL' });
    expect(await finish()).toEqual(['newer', 'by SQL']);
  });

  test('replaces no newer result, and is not shared with a read made after a write', async () => {
    const world = await startWorld(['a']);
    const finish = await slowList(world);
    await world.desserts.createNow({ input: input('new') });
    expect(listed(await world.desserts.list().get())).toEqual(['a', 'new']);
    expect(await finish()).toEqual(['a', 'new']);
  });

  test('undoes no later write when it answers a write itself', async () => {
    const { desserts, queries, server } = await startWorld(['a']);
    const gate = server.hold();
    const slow = desserts.updateNow({ id: 'a', input: { name: 'first' } });
    await gate.arrived;
    await desserts.updateNow({ id: 'a', input: { name: 'second' } });
    gate.release();
    expect((await slow).updateDessert.name).toBe('first');
    expect(namesOf(await queries.desserts().all())).toEqual(['second']);
  });

  test('undoes no write, and is stale, once it is older than the journal', async () => {
    const world = await startWorld(['a']);
    const finish = await slowList(world);
    await world.desserts.updateNow({ id: 'a', input: { name: 'newer' } });
    later(600_000);
    await world.desserts.byId({ id: 'x' }).get();
    await sql(world.app, 'DELETE FROM _tenon_journal WHERE seq < 3');
    expect(await finish()).toEqual(['newer']);
    expect((await world.desserts.list().get(CACHE_ONLY)).stale).toBe(true);
  });
});
