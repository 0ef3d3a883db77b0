import { buildSchema, graphql } from 'graphql';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { openPostgres } from 'tenon-codegen/postgres';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createApp, toProductInput } from '../cases/postgres/repositories/expected/index.js';
import { engines } from './servers.js';

const schema = buildSchema(
  readFileSync(new URL('../cases/postgres/repositories/schema.graphql', import.meta.url), 'utf8'),
);
const PATIENT = { timeout: 20_000 };
const CACHED = { policy: 'cache-only' };
const MADE = new Date('2024-05-01T10:00:00.123Z');
const HAT = {
  name: 'Hat',
  state: 'LIVE',
  tags: ['a', 'b,c'],
  sizes: [{ label: 'S' }],
  price: 9.5,
  madeAt: MADE,
};

async function startShop(source) {
  const shop = {
    isUp: true,
    products: [
      { ...HAT, id: randomUUID().toUpperCase(), offers: [{ id: '9007199254740993', percent: 5 }] },
    ],
  };
  const rootValue = {
    products: () => shop.products,
    createProduct: ({ input }) =>
      shop.products[shop.products.push({ ...input, id: randomUUID(), offers: [] }) - 1],
    deleteProduct: () => new Error('It is on offer.'),
  };
  const server = createServer(async (request, response) => {
    if (!shop.isUp) return void request.destroy();
    const { query, variables } = await json(request);
    const result = await graphql({ schema, rootValue, source: query, variableValues: variables });
    response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  async function open() {
    const apis = { shop: { url: `http://127.0.0.1:${server.address().port}`, retries: 0 } };
    const app = await createApp({ driver: await openPostgres(source), apis });
    onTestFinished(() => app.close());
    return { app, products: app.repositories.products };
  }
  return { shop, open, ...(await open()) };
}

describe.each(engines)('%s', (_, empty) => {
  test("a response is stored in PostgreSQL's own types, and read back without the server", async () => {
    const { app, products, shop } = await startShop(await empty());
    const { data } = await products.list().get();
    const id = shop.products[0].id.toLowerCase();
    const { madeAt, ...alike } = HAT;
    const offers = [{ id: 9007199254740993n, product_id: id, percent: 5 }];
    expect(data.products).toEqual([
      { ...alike, id, price: '9.50', made_at: madeAt, notes: ['none'], offers },
    ]);
    expect(await app.db.shopQueries.selectOffered().all()).toEqual([
      { name: 'Hat', sizes: HAT.sizes, percent: 5 },
    ]);
    expect(toProductInput(data.products[0])).toEqual(HAT);
    shop.isUp = false;
    expect(await products.list().get()).toMatchObject({ data, fromCache: true });
  });

  test('a refused delete puts the row back, with its local JSON and its children', async () => {
    const { app, products, shop } = await startShop(await empty());
    await products.list().get();
    await app.db.shopQueries.note({ notes: ['mine'] });
    const before = (await products.list().get(CACHED)).data;
    shop.isUp = false;
    const { settled } = await products.remove({ id: before.products[0].id });
    expect((await products.list().get(CACHED)).data.products).toEqual([]);
    shop.isUp = true;
    await app.outbox.flush();
    await expect(settled).rejects.toThrow('It is on offer.');
    expect((await products.list().get(CACHED)).data).toEqual(before);
  });

  test('writes that are made together are sent in the order of the calls', async () => {
    const { products, shop } = await startShop(await empty());
    const names = [...'abcdefgh'];
    const writes = await Promise.all(
      names.map((name) => products.create({ input: { ...HAT, name } })),
    );
    await Promise.all(writes.map(({ settled }) => settled));
    expect(shop.products.slice(1).map(({ name }) => name)).toEqual(names);
  });

  test('two instances share the cache and the queue, and a write is sent once', async () => {
    const { app, products, shop, open } = await startShop(await empty());
    const other = await open();
    let names;
    other.products.list().watch(({ data }) => (names = data?.products.map(({ name }) => name)));
    await expect.poll(() => names, PATIENT).toEqual(['Hat']);
    shop.isUp = false;
    await products.create({ input: { ...HAT, name: 'Cap' } });
    shop.isUp = true;
    await Promise.all([app.outbox.flush(), other.app.outbox.flush()]);
    await expect.poll(() => app.outbox.entries(), PATIENT).toEqual([]);
    await products.list().refresh();
    await expect.poll(() => names, PATIENT).toEqual(['Hat', 'Cap']);
    const rows = await app.db.kysely.selectFrom('shop.product').select('id').execute();
    expect(rows.map(({ id }) => id).sort()).toEqual(
      shop.products.map(({ id }) => id.toLowerCase()).sort(),
    );
  });
});
