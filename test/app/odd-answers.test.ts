import { describe, expect, test } from 'vitest';
import { CACHE_ONLY, input, listed, namesOf, sql, startWorld, watched } from './support/world.js';

const JSON_TYPE = { 'content-type': 'application/json' };
const statuses = async (app) => (await app.outbox.entries()).map(({ status }) => status);

test('a scalar that the client cannot convert costs only its own row', async () => {
  const { app, desserts, bakery } = await startWorld(['a', 'b', 'c']);
  bakery.desserts.get('b').bakedAt = '0000-00-00 00:00:00';
  const error = { kind: 'decode', path: ['desserts', 'items', 1, 'bakedAt'] };
  const list = await desserts.list({ size: 5 }).get();
  expect([listed(list), list.error]).toMatchObject([['a', 'c'], error]);
  await expect(desserts.byId({ id: 'b' }).get()).rejects.toMatchObject({ kind: 'decode' });
  expect(await sql(app, 'SELECT id FROM dessert')).toEqual([['a'], ['c']]);
});

test('such a scalar outside every row fails the read, and nothing is stored', async () => {
  const { app, desserts, server } = await startWorld([]);
  const items = [{ id: 'a', ...input('a'), price: 1, note: null }];
  const body = JSON.stringify({ data: { desserts: { items, total: 1, asOf: 'never' } } });
  server.next({ status: 200, headers: JSON_TYPE, body });
  await expect(desserts.list({ size: 5 }).get()).rejects.toMatchObject({
    kind: 'decode',
    path: ['desserts', 'asOf'],
  });
  expect(await sql(app, 'SELECT id FROM dessert')).toEqual([]);
});

describe("a queued write's answer", () => {
  test.each([
    ['a page', { status: 200, body: '<html>Sign in to this network</html>' }, ['pending'], 'new'],
    ['empty', { status: 200 }, ['pending'], 'new'],
    ['a 204 where a body was promised', { status: 204 }, [], 'new'],
    [
      'the row with a bad date',
      {
        status: 200,
        headers: JSON_TYPE,
        body: '{"id":"a","name":"new","price":1,"bakedAt":"never"}',
      },
      [],
      'new',
    ],
    [
      'the row with too large a number',
      { status: 200, headers: JSON_TYPE, body: '{"id":"a","name":"new","price":1e30}' },
      [],
      'new',
    ],
    ['a 404', { status: 404 }, ['refused'], 'a'],
  ])('is %s', async (_, reply, left, name) => {
    const { app, desserts, queries, server } = await startWorld(['a'], 'openapi');
    await desserts.list().get();
    server.always(() => reply);
    await desserts.update({ path: { id: 'a' }, body: { name: 'new' } });
    await app.outbox.flush();
    expect([await statuses(app), namesOf(await queries.desserts().all())]).toEqual([left, [name]]);
  });

  test('has a scalar that the client cannot convert', async () => {
    const { app, desserts, bakery } = await startWorld(['a']);
    bakery.desserts.get('a').bakedAt = 'never';
    const { settled } = await desserts.update({ id: 'a', input: { name: 'new' } });
    await expect(settled).rejects.toMatchObject({ kind: 'decode' });
    expect(await statuses(app)).toEqual([]);
  });

  test('has null for the row, which is a refusal that keeps the answer', async () => {
    const { app, desserts, queries, server } = await startWorld([]);
    server.next({ status: 200, headers: JSON_TYPE, body: '{"data":{"createDessert":null}}' });
    const error = { kind: 'declined', answer: { createDessert: null } };
    await expect((await desserts.create({ input: input('new') })).settled).rejects.toMatchObject(
      error,
    );
    expect(await app.outbox.entries()).toMatchObject([{ status: 'refused', error }]);
    expect(await queries.desserts().all()).toEqual([]);
  });

  test('has the row and a failure in one of its fields, so the write was applied', async () => {
    const { app, desserts, queries, server } = await startWorld([]);
    const createDessert = { id: 'real', ...input('new'), price: 0, note: null };
    const errors = [{ message: 'No notes today.', path: ['createDessert', 'note'] }];
    const body = JSON.stringify({ data: { createDessert }, errors });
    server.next({ status: 200, headers: JSON_TYPE, body });
    const { settled } = await desserts.create({ input: input('new') });
    await expect(settled).rejects.toMatchObject({ kind: 'graphql', errors });
    expect(await statuses(app)).toEqual([]);
    expect(await queries.desserts().all()).toMatchObject([{ id: 'real', price: 2 }]);
  });

  test.each([
    ['the write itself', { id: 'a', ...input('a'), note: null }, ['updateDessert']],
    ['no field', { id: 'a', ...input('a'), note: null }, undefined],
    ['a field, and no row', null, ['updateDessert', 'name']],
  ])('has a failure in %s, which is a refusal', async (_, updateDessert, path) => {
    const { app, desserts, queries, server } = await startWorld(['a']);
    await desserts.list().get();
    const body = JSON.stringify({ data: { updateDessert }, errors: [{ message: 'No.', path }] });
    server.next({ status: 200, headers: JSON_TYPE, body });
    await desserts.update({ id: 'a', input: { name: 'new' } });
    await app.outbox.flush();
    expect(await statuses(app)).toEqual(['refused']);
    expect(namesOf(await queries.desserts().all())).toEqual(['a']);
  });

  test('says that the row to delete is gone already', async () => {
    const { app, desserts, queries, bakery } = await startWorld(['a'], 'openapi');
    await desserts.list().get();
    bakery.desserts.clear();
    await desserts.remove({ path: { id: 'a' } });
    await app.outbox.flush();
    expect([await statuses(app), await queries.desserts().all()]).toEqual([[], []]);
  });
});

test('a row that moves to a parent that is not cached shows as it is, and moves with the parent', async () => {
  const { desserts, reviews, queries, bakery } = await startWorld(['a', 'b']);
  const review = bakery.createReview({ dessertId: 'a', text: 'old' });
  await desserts.byId({ id: 'a' }).get();
  Object.assign(review, { dessertId: 'b', text: 'new' });
  for (const options of [{}, CACHE_ONLY]) {
    expect((await reviews.byId({ id: '1' }).get(options)).data.review).toMatchObject({
      dessert_id: 'b',
      text: 'new',
    });
  }
  expect(await queries.reviews().all()).toMatchObject([{ dessert_id: 'a', text: 'new' }]);
  await desserts.list().get();
  expect(await queries.reviews().all()).toMatchObject([{ dessert_id: 'b', text: 'new' }]);
});

test('arguments count as they were at the call', async () => {
  const { desserts, bakery } = await startWorld();
  const [page, change] = [{ size: 1 }, { id: 'a', input: { name: 'new' } }];
  const [read, write] = [desserts.list(page), desserts.updateNow(change)];
  [page.size, change.id] = [2, 'b'];
  await write;
  expect([listed(await read.get()), bakery.applied]).toEqual([['new'], ['updateDessert a new']]);
});

test('an empty group of parameters is the same request as none', async () => {
  const { desserts } = await startWorld([], 'openapi');
  await desserts.list().get();
  expect((await desserts.list({ query: {} }).get(CACHE_ONLY)).fromCache).toBe(true);
});

test("a watcher of a temporary key follows it to the server's", async () => {
  const { app, desserts, server } = await startWorld([]);
  server.offline();
  const { key } = await desserts.create({ input: input('new') });
  const { until } = watched(desserts.byId({ id: key }).watch);
  await until(({ data }) => data?.dessert.id === key);
  server.online();
  await app.outbox.flush();
  await until(({ data }) => data?.dessert?.id === 'd1');
});

test("a pending update does not bring back a row that the user's SQL has deleted", async () => {
  const { app, desserts, queries, server } = await startWorld(['a'], 'openapi');
  await desserts.list().get();
  server.offline();
  await desserts.update({ path: { id: 'a' }, body: { name: 'new' } });
  await queries.remove({ id: 'a' });
  server.always(() => ({ status: 204 }));
  await app.outbox.flush();
  expect(
    await sql(
      app,
      "SELECT id FROM dessert UNION SELECT name FROM _tenon_values WHERE scope LIKE 'held%'",
    ),
  ).toEqual([]);
});
