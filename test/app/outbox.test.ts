import { writesTo } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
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

/** A world whose desserts are cached, and whose server cannot be reached. */
async function offlineWorld(names = ['a', 'b'], prepare?: (bakery) => unknown) {
  const world = await startWorld(names);
  prepare?.(world.bakery);
  await world.desserts.list().get();
  for (const id of names) await world.desserts.byId({ id }).get();
  world.server.offline();
  world.server.requests.length = 0;
  const reconnect = async (app = world.app) => (world.server.online(), app.outbox.flush());
  return { ...world, reconnect, shown: async () => namesOf(await world.queries.desserts().all()) };
}

const rename = (id, name) => ({ id, input: { name } });

describe('delivery', () => {
  test('shows a write at once, sends it by itself, and gives the mapped answer', async () => {
    const { app, desserts, queries, server } = await startWorld(['a']);
    await desserts.list().get();
    await queries.star({ id: 'a' });
    const gate = server.hold('before');
    const { id, settled } = await desserts.update(rename('a', 'new'));
    expect((await desserts.list().get(CACHE_ONLY)).data.desserts.items).toMatchObject([
      { name: 'new', price: 1 },
    ]);
    const entries = await app.outbox.entries();
    expect(entries).toMatchObject([
      { id, name: 'desserts.update', arguments: rename('a', 'new'), status: 'pending' },
    ]);
    expect(
      [{ id: 'a' }, { id: 'b' }].map((row) => writesTo(entries, 'Dessert', row).length),
    ).toEqual([1, 0]);
    gate.release();
    expect(await settled).toMatchObject({
      updateDessert: { name: 'new', favourite: true, baked_at: expect.any(Date) },
    });
    expect(await app.outbox.entries()).toEqual([]);
  });

  test('replays in order, with one key for each write across lost replies and restarts', async () => {
    const { app, desserts, server, bakery, open, reconnect } = await offlineWorld();
    const writes = await Promise.all(
      ['1', '2', '3'].map((name) => desserts.update(rename('a', name))),
    );
    await app.outbox.flush();
    server.next({ drop: 'reply' });
    await app.outbox.flush();
    await app.close();
    await expect(writes[0].settled).rejects.toMatchObject({ kind: 'closed' });
    await reconnect((await open()).app);
    expect(bakery.applied).toEqual(['updateDessert a 1', 'updateDessert a 2', 'updateDessert a 3']);
    expect([...new Set(server.requests.map(({ key }) => key))]).toEqual(writes.map(({ id }) => id));
  });

  test('starts after a restart and backs off without being asked', async () => {
    const { app, desserts, server, bakery, open } = await offlineWorld();
    await desserts.create({ input: input('new') });
    await app.close();
    server.online();
    server.next({ status: 503, headers: { 'retry-after': '1' } });
    const started = Date.now();
    await open();
    await eventually(() => expect(bakery.applied).toEqual(['createDessert new']));
    expect(Date.now() - started).toBeGreaterThanOrEqual(990);
    expect(bakery.desserts.get('d1').bakedAt).toBe(input('').bakedAt.toISOString());
  });

  test('pauses on a 401 until there is a new token', async () => {
    const { app, desserts, server } = await offlineWorld();
    server.always(({ token }) => (token === 'Bearer fresh' ? undefined : { status: 401 }));
    const first = await desserts.update(rename('a', '1'));
    await watched(app.outbox.watch).until(
      ([entry]) => entry?.error?.status === 401 && entry.status === 'pending',
    );
    const second = await desserts.update(rename('b', '2'));
    await new Promise((done) => setTimeout(done, 700));
    expect(server.requests).toHaveLength(1);
    await app.tokens.bakery.set('fresh');
    await Promise.all([first.settled, second.settled]);
  });

  test('only one app sends at a time, and `settled` hears what the other one got', async () => {
    const { app, desserts, server, bakery, open } = await offlineWorld();
    server.always(() => ({ status: 401 }));
    const [good, bad] = [
      await desserts.update(rename('a', 'good')),
      await desserts.update(rename('b', 'bad')),
    ];
    await app.outbox.flush();
    server.online();
    server.requests.length = 0;
    const gate = server.hold('before');
    await open();
    await gate.arrived;
    await app.outbox.flush();
    expect(server.requests).toHaveLength(1);
    gate.release();
    expect(await good.settled).toMatchObject({ updateDessert: { name: 'good', favourite: false } });
    await expect(bad.settled).rejects.toMatchObject({ name: 'ApiError', kind: 'graphql' });
    expect(bakery.applied).toEqual(['updateDessert a good']);
  });

  test("the change and its entry commit together, and with the user's transaction", async () => {
    const { app, desserts, shown } = await offlineWorld();
    await expect(desserts.update(rename('a', 'unstorable'))).rejects.toMatchObject({
      kind: 'check',
    });
    const undone = app.db.transaction(async () => {
      await desserts.update(rename('a', 'undone'));
      throw new Error('No.');
    });
    await expect(undone).rejects.toThrow('No.');
    expect([await shown(), await app.outbox.entries()]).toEqual([['a', 'b'], []]);
  });

  test('an accepted write whose answer cannot be stored is not sent again', async () => {
    const { app, desserts, bakery, reconnect } = await offlineWorld();
    const { settled } = await desserts.update({ id: 'a', input: { price: 5 } });
    bakery.desserts.get('a').name = 'unstorable';
    await reconnect();
    await expect(settled).rejects.toMatchObject({ kind: 'check' });
    expect([bakery.applied.length, await app.outbox.entries()]).toEqual([1, []]);
  });

  test('a write that this version lacks is refused and kept', async () => {
    const { app, desserts, shown, reconnect } = await offlineWorld();
    await desserts.update(rename('a', 'old'));
    await app.outbox.flush();
    await sql(
      app,
      "UPDATE _tenon_outbox SET body = replace(body, 'desserts.update', 'desserts.edit')",
    );
    await reconnect();
    expect(await app.outbox.entries()).toMatchObject([
      { status: 'refused', arguments: rename('a', 'old'), error: { kind: 'unsendable' } },
    ]);
    expect(await shown()).toEqual(['a', 'b']);
  });
});

describe('refusals', () => {
  test("roll back to the server's latest, keep later changes, and block nothing", async () => {
    const { app, desserts, queries, server, bakery, reconnect } = await offlineWorld();
    server.always(({ key }) => key && { status: 503 });
    const bad = await desserts.update(rename('a', 'bad'));
    await desserts.update({ id: 'a', input: { price: 5 } });
    Object.assign(bakery.desserts.get('a'), { name: 'theirs', note: 'fresh' });
    expect((await desserts.list().get()).data.desserts.items[0]).toMatchObject({
      name: 'bad',
      price: 5,
      note: 'fresh',
    });
    await app.outbox.flush();
    server.next({}, { status: 503 });
    await app.outbox.flush();
    await expect(bad.settled).rejects.toMatchObject({ kind: 'graphql' });
    expect((await queries.desserts().all())[1]).toMatchObject({ name: 'theirs', price: 5 });
    await reconnect();
    expect(bakery.applied).toEqual(['updateDessert a 5']);
    expect(await app.outbox.entries()).toMatchObject([
      { id: bad.id, status: 'refused', error: { errors: [{ message: 'Not allowed.' }] } },
    ]);
  });

  test('can be retried or discarded, as can a pending write', async () => {
    const { app, desserts, server, shown, reconnect } = await offlineWorld();
    const [first, second] = [
      await desserts.update(rename('a', 'x')),
      await desserts.update(rename('b', 'y')),
    ];
    await app.outbox.discard(second.id);
    await expect(second.settled).rejects.toMatchObject({ kind: 'discarded' });
    await app.outbox.flush();
    server.next({ status: 422 });
    await reconnect();
    expect(await shown()).toEqual(['a', 'b']);
    await (
      await app.outbox.retry(first.id)
    ).settled;
    expect([await shown(), await app.outbox.entries()]).toEqual([['b', 'x'], []]);
    await expect(app.outbox.retry(first.id)).rejects.toThrow('no such entry');
  });

  test("a refused deletion brings back the row, its place, its children and the user's own", async () => {
    const prepare = (bakery) => bakery.createReview({ dessertId: 'locked', text: 'old' });
    const { app, desserts, reviews, queries, server, reconnect } = await offlineWorld(
      ['a', 'locked', 'z'],
      prepare,
    );
    await queries.star({ id: 'locked' });
    await sql(app, "INSERT INTO memo VALUES ('locked', 'mine')");
    server.always(({ key }) => key && { status: 503 });
    await reviews.update({ id: '1', text: 'bad' });
    await desserts.remove({ id: 'locked' });
    expect(listed(await desserts.list().get())).toEqual(['a', 'z']);
    expect(await sql(app, 'SELECT * FROM memo')).toEqual([]);
    await reconnect();
    expect(listed(await desserts.list().get(CACHE_ONLY))).toEqual(['a', 'locked', 'z']);
    expect((await desserts.byId({ id: 'locked' }).get(CACHE_ONLY)).data.dessert).toMatchObject({
      favourite: true,
      reviews: [{ text: 'old' }],
      tags: [{ dessert_id: 'locked', label: 'sweet' }],
    });
    expect(await sql(app, 'SELECT text FROM memo')).toEqual([['mine']]);
  });
});

describe('temporary keys', () => {
  test("give way to the server's in rows, references, queued writes and later calls", async () => {
    const { app, desserts, reviews, queries, bakery, reconnect } = await offlineWorld([]);
    const { key, settled } = await desserts.create({ input: input('new') });
    await queries.star({ id: key });
    await sql(app, `INSERT INTO memo VALUES ('${key}', 'mine')`);
    await sql(app, `INSERT INTO bookmark VALUES ('${key}')`);
    const review = await reviews.create({ dessertId: key, text: 'first' });
    await reviews.update({ id: String(review.key), text: 'second' });
    await expect(desserts.updateNow(rename(key, 'early'))).rejects.toMatchObject({
      kind: 'unsendable',
    });
    await reconnect();

    expect(await settled).toMatchObject({ createDessert: { id: 'd1', favourite: true } });
    expect(await queries.reviews().all()).toMatchObject([
      { id: 2, dessert_id: 'd1', text: 'second' },
    ]);
    expect(await sql(app, 'SELECT dessert_id FROM memo UNION ALL SELECT * FROM bookmark')).toEqual([
      ['d1'],
      ['d1'],
    ]);
    await (
      await desserts.update(rename(key, 'late'))
    ).settled;
    expect((await desserts.byId({ id: key }).get()).data.dessert).toMatchObject({
      id: 'd1',
      name: 'late',
    });
    expect(bakery.applied).toEqual([
      'createDessert new',
      'createReview d1 first',
      'updateReview 2 second',
      'updateDessert d1 late',
    ]);
  });

  test("merge with the server's row when a refresh has brought it first", async () => {
    const { app, desserts, queries, server } = await startWorld([]);
    const gate = server.hold();
    const { key, settled } = await desserts.create({ input: input('new') });
    await queries.star({ id: key });
    await sql(app, `INSERT INTO memo VALUES ('${key}', 'mine')`);
    await gate.arrived;
    await desserts.list().get();
    gate.release();
    await settled;
    expect(await queries.desserts().all()).toMatchObject([{ id: 'd1', favourite: true }]);
    expect(await sql(app, 'SELECT * FROM memo')).toEqual([['d1', 'mine']]);
  });

  test('a refused create takes the writes that need it along, and a retry brings all back', async () => {
    const { app, desserts, reviews, server, bakery, shown, reconnect } = await offlineWorld(['a']);
    const created = await desserts.create({ input: input('new') });
    await sql(app, `INSERT INTO memo VALUES ('${created.key}', 'mine')`);
    const review = await reviews.create({ dessertId: created.key, text: 'mine' });
    await desserts.update(rename('a', 'unrelated'));
    await app.outbox.flush();
    server.next({ status: 403 });
    await reconnect();
    await expect(review.settled).rejects.toMatchObject({ kind: 'unsendable' });
    expect(await shown()).toEqual(['unrelated']);
    await app.outbox.retry(created.id);
    await app.outbox.flush();
    expect(bakery.applied.slice(1)).toEqual(['createDessert new', 'createReview d1 mine']);
    expect(await sql(app, 'SELECT * FROM memo')).toEqual([['d1', 'mine']]);
    expect(await app.outbox.entries()).toEqual([]);
  });
});
