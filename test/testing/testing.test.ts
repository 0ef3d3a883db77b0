import { join } from 'node:path';
import { openSqlite } from 'tenon-codegen/node';
import { ApiError } from 'tenon-codegen/runtime';
import { fakeClient, generatedFiles, openTestApp } from 'tenon-codegen/testing';
import { expect, onTestFinished, test, vi } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';

const project = await buildFolder(scratchFolder(shop));
const { createApp } = await project.load();
const cakes = [{ id: '1', name: 'Opera' }];

async function open(options?) {
  const app = await openTestApp(createApp, options);
  onTestFinished(() => app.close());
  return app;
}

test('generatedFiles gives what the command writes, and writes nothing', async () => {
  const root = scratchFolder(shop);
  expect(await generatedFiles(undefined, { root })).toEqual(project.files);
  expect(readFiles(root)).toEqual(shop);
});

test('generatedFiles rejects with the errors, so that no empty snapshot is taken', async () => {
  const root = scratchFolder({
    'db.sql': 'CREATE TABLE a (b TEXT);\n-- name: all\nSELECT c FROM a;',
  });
  await expect(generatedFiles({ sql: { files: 'db.sql' } }, { root })).rejects.toThrow(
    /sql\/unknown-column[^]*db\.sql:3:8[^]*SELECT c FROM a/,
  );
});

test('a fake feeds the real repository and tables, and can go offline', async () => {
  const getCakes = vi.fn(async () => ({ cakes }));
  const app = await open({ apis: { shop: { getCakes } } });
  await app.repositories.cakes.list().get();
  expect(await app.db.cakeQueries.selectAll().all()).toEqual(cakes);

  getCakes.mockRejectedValue(new ApiError('offline', 'No network.'));
  expect(await app.repositories.cakes.list().get()).toMatchObject({
    data: { cakes },
    fromCache: true,
  });
  expect(await (await open()).db.cakeQueries.selectAll().all()).toEqual([]);
});

test('a method that was not faked rejects with its name', async () => {
  await expect((await open()).repositories.cakes.list().get()).rejects.toThrow('no `getCakes`');
});

test('a fake can be awaited, and changed later', async () => {
  const methods = {};
  const client = await Promise.resolve(fakeClient(methods));
  methods.getCakes = async () => ({ cakes });
  expect(await client.getCakes()).toEqual({ cakes });
});

test('a driver of your own is used', async () => {
  const path = join(scratchFolder(), 'app.db');
  const first = await openTestApp(createApp, {
    driver: await openSqlite(path),
    apis: { shop: { getCakes: async () => ({ cakes }) } },
  });
  await first.repositories.cakes.list().get();
  await first.close();
  const second = await open({ driver: await openSqlite(path) });
  expect(await second.db.cakeQueries.selectAll().all()).toEqual(cakes);
});

test('an app of clients alone opens too', async () => {
  const config = { apis: { shop: { graphql: 'schema/shop.graphql' } } };
  const files = Object.entries(shop).filter(([path]) => path.endsWith('.graphql'));
  const built = await buildFolder(scratchFolder(Object.fromEntries(files)), 'write', config);
  const app = await openTestApp((await built.load()).createApp, {
    apis: { shop: { getCakes: async () => ({ cakes }) } },
  });
  expect(await app.apis.shop.getCakes()).toEqual({ cakes });
});

test('fakes and the app are typed', () => {
  writeFiles(project.root, {
    'usage.ts': `import { fakeClient, openTestApp } from 'tenon-codegen/testing';
import { CakesRepository, createApp, type Cake, type ShopClient } from './generated/index.js';

const app = await openTestApp(createApp, { apis: { shop: { getCakes: async () => ({ cakes: [] }) } } });
export const cakes: Cake[] = (await app.repositories.cakes.list().get()).data.cakes;
// @ts-expect-error: no such repository
void app.repositories.pies;
// @ts-expect-error: no such method
void (await openTestApp(createApp)).repositories.cakes.count;
// @ts-expect-error: no such API
await openTestApp(createApp, { apis: { bank: {} } });
// @ts-expect-error: no such operation
await openTestApp(createApp, { apis: { shop: { getPies: async () => ({}) } } });
// @ts-expect-error: a cake needs a name
await openTestApp(createApp, { apis: { shop: { getCakes: async () => ({ cakes: [{ id: '1' }] }) } } });
// @ts-expect-error: the same for a client by itself
fakeClient<ShopClient>({ getCakes: async () => ({}) });

class Mine extends CakesRepository {
  count = 1;
}
await openTestApp(createApp, { repositories: { cakes: Mine } });
const mine = await openTestApp(createApp<{ cakes: typeof Mine }>, { repositories: { cakes: Mine } });
export const count: number = mine.repositories.cakes.count;
`,
  });
  expect(compileErrors([project.root])).toBe('');
});
