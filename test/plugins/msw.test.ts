import { join } from 'node:path';
import { build } from 'esbuild';
import { setupServer } from 'msw/node';
import { fakeClient } from 'tenon-codegen/testing';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { createNewsMocks } from '../cases/plugins/shipped/expected/apis/news/mocks.js';
import {
  createNewsHandlers,
  getArticleHandler,
} from '../cases/plugins/shipped/expected/apis/news/msw.js';
import { newsValidators } from '../cases/plugins/shipped/expected/apis/news/validators.js';
import { createShopMocks } from '../cases/plugins/shipped/expected/apis/shop/mocks.js';
import { createShopHandlers } from '../cases/plugins/shipped/expected/apis/shop/msw.js';
import { shopValidators } from '../cases/plugins/shipped/expected/apis/shop/validators.js';
import { createNewsClient, createShopClient } from '../cases/plugins/shipped/expected/index.js';
import { generateProject, repository } from '../support/project.js';

// Nothing listens here, and MSW lets no request through.
const [url, shopUrl] = ['http://127.0.0.1:9/v1/', 'http://127.0.0.1:9/graphql'];
const news = createNewsClient({ url, validators: newsValidators });
const shop = createShopClient({ url: shopUrl, validators: shopValidators });
const server = setupServer();
beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
afterEach(() => server.resetHandlers());
afterAll(() => server.close());

async function settled(result) {
  if (!(Symbol.asyncIterator in result)) {
    const data = await result;
    return data instanceof Blob ? data.text() : data;
  }
  const items: unknown[] = [];
  for await (const item of result) items.push(item);
  return items;
}

test.each([0, 1, 2, 'other'])(
  'with seed %s, every answer is valid, and is the fake client’s',
  async (seed) => {
    server.use(...createNewsHandlers({ url, seed }), ...createShopHandlers({ url: shopUrl, seed }));
    const args = { path: { id: 7n }, body: { title: 'A' } };
    for (const [client, mocks] of [
      [news, createNewsMocks({ seed })],
      [shop, createShopMocks({ seed })],
    ]) {
      const fake = fakeClient<object>({ ...mocks });
      for (const method of Object.keys(client)) {
        const sent = await settled(client[method](client === news ? args : {}));
        expect(sent, method).toEqual(await settled(fake[method]()));
      }
    }
  },
);

test('items differ, a fitting example is used, paging ends and a write succeeds', async () => {
  const { items, next } = await createNewsMocks().listArticles();
  expect(new Set(items.map(({ id }) => id)).size).toBe(2);
  expect([items[0]?.title, next]).toEqual(['Hello', null]);
  expect(await createNewsMocks({ seed: 1 }).listArticles()).not.toEqual({ items, next });
  expect((await createShopMocks().cakes()).cakes.pageInfo.hasNextPage).toBe(false);
  expect((await createShopMocks().rename({ id: '1', name: 'A' })).rename.userErrors).toEqual([]);
});

test('an override sees the call, and gives data or a response', async () => {
  server.use(
    getArticleHandler({ url }, ({ sample, params }) =>
      params.id === '0'
        ? Response.json({ reason: 'none' }, { status: 404 })
        : { ...sample, id: BigInt(params.id) },
    ),
    ...createShopHandlers({
      url: shopUrl,
      overrides: {
        search: ({ variables: { text } }) => ({
          search: [
            {
              __typename: 'Cake',
              id: '1',
              name: text,
              price: { cents: 5 },
              baked: null,
              size: 'SMALL',
            },
          ],
        }),
      },
    }),
  );
  const id = 2n ** 60n + 1n;
  expect(await news.getArticle({ path: { id } })).toMatchObject({ id, title: 'Hello' });
  await expect(news.getArticle({ path: { id: 0n } })).rejects.toMatchObject({ status: 404 });
  expect((await shop.search({ text: 'pie' })).search).toMatchObject([
    { name: 'pie', price: { cents: 5 } },
  ]);
});

test('a result that has no valid value gets a warning', async () => {
  const schema = { type: 'string', pattern: '^a$', minLength: 2 };
  const responses = { 200: { description: '', content: { 'application/json': { schema } } } };
  const paths = { '/a': { get: { operationId: 'odd', responses } } };
  const files = {
    'a.json': JSON.stringify({ openapi: '3.0.0', info: { title: 'A', version: '1' }, paths }),
  };
  const { report } = await generateProject(files, {
    apis: { a: { openapi: 'a.json' } },
    plugins: ['msw'],
  });
  expect(report).toContain('warning[plugin/reported]: msw: The mock of `odd` cannot be valid');
});

test('a bundle holds only the operations that it uses', async () => {
  const contents = `export { countArticlesHandler } from './msw.js'; export * from './tanstack-query.js';`;
  const resolveDir = join(repository, 'test/cases/plugins/shipped/expected/apis/news');
  const { outputFiles } = await build({
    stdin: { contents, resolveDir },
    bundle: true,
    write: false,
    format: 'esm',
    external: ['msw'],
  });
  expect(outputFiles[0]?.text).toContain('/articles/count');
  expect(outputFiles[0]?.text).not.toMatch(/getArticle|listArticles|published/);
});
