import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { buildSchema, graphql } from 'graphql';

const schema = buildSchema(
  readFileSync(new URL('../cases/postgres/repositories/schema.graphql', import.meta.url), 'utf8'),
);

export const idOf = (count: number) => `aaaaaaaa-0000-4000-8000-00000000000${count}`;

export const productInput = (name: string) => ({
  name,
  state: 'LIVE',
  tags: ['a', 'b,c'],
  sizes: [{ label: 'S' }],
  price: 9.5,
  madeAt: new Date('2024-05-01T10:00:00.123Z'),
});

/** The server that `postgres-app-1.sql` was filled from. It refuses to delete the hat. */
export async function startShop() {
  const products = [
    { ...productInput('Hat'), id: idOf(1), offers: [] },
    { ...productInput('Belt'), id: idOf(2), offers: [{ id: '9007199254740993', percent: 5 }] },
  ];
  const shop = { isUp: true, products, requests: [] };
  let count = products.length;
  const rootValue = {
    products: () => products,
    createProduct({ input }) {
      products.push({ ...input, id: idOf(++count), offers: [] });
      return products.at(-1);
    },
    deleteProduct({ id }) {
      const index = products.findIndex((product) => product.id === id);
      return index < 1 ? new Error('It cannot go.') : products.splice(index, 1).length > 0;
    },
  };
  const server = createServer(async (request, response) => {
    if (!shop.isUp) return void request.destroy();
    const { query, variables } = await json(request);
    shop.requests.push({ key: request.headers['idempotency-key'], variables });
    const result = await graphql({ schema, rootValue, source: query, variableValues: variables });
    response.setHeader('content-type', 'application/json').end(JSON.stringify(result));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    shop,
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => void server.close(),
  };
}
