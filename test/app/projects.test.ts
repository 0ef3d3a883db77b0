import { createServer } from 'node:http';
import { join } from 'node:path';
import { createSchema, createYoga } from 'graphql-yoga';
import { openSqlite } from 'tenon-codegen/node';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { buildFolder, generateProject, writeFiles } from '../support/project.js';

const typeDefs = `
  type Cake { id: String!, imageUrl: String!, notes: [Note!]! }
  type Note { id: String!, cakeId: String!, text: String! }
  type Query { cakes: [Cake!], cake(id: String!): Cake }
  type Mutation { bake(url: String!): Cake, eat(id: String!): Boolean }`;

const files = {
  'schema/api.graphql': typeDefs,
  'queries/all.graphql': `
    query GetCakes { cakes { id imageUrl } }
    query GetCake($id: String!) { cake(id: $id) { id imageUrl notes { id cakeId text } } }
    mutation Bake($url: String!) { bake(url: $url) { id imageUrl } }
    mutation Eat($id: String!) { eat(id: $id) }`,
  'sql/Cache.sq': `
    CREATE TABLE Cake (id TEXT NOT NULL PRIMARY KEY, image_url TEXT NOT NULL);
    CREATE TABLE Note (id TEXT NOT NULL PRIMARY KEY, CakeId TEXT NOT NULL, text TEXT NOT NULL);
    selectCakes:
    SELECT id FROM Cake ORDER BY id;`,
};

const config = {
  apis: { api: { graphql: 'schema/api.graphql' } },
  models: { Cake: { from: 'api.Cake' }, Note: { from: 'api.Note' } },
  repositories: {
    cakes: {
      list: 'api.GetCakes',
      byId: 'api.GetCake',
      create: 'api.Bake',
      remove: { remote: 'api.Eat', deletes: { model: 'Cake', key: 'id' } },
    },
  },
};

test('repositories read and write, and answer from SQLite once the server has stopped', async () => {
  const cakes = [];
  const resolvers = {
    Query: { cakes: () => cakes, cake: (_, { id }) => cakes.find((cake) => cake.id === id) },
    Mutation: {
      bake: (_, { url }) => cakes[cakes.push({ id: `c${cakes.length}`, imageUrl: url }) - 1],
      eat: () => true,
    },
    Cake: { notes: ({ id }) => [{ id: `${id}-note`, cakeId: id, text: 'Good' }] },
  };
  const server = createServer(createYoga({ schema: createSchema({ typeDefs, resolvers }) }));
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  const project = await generateProject(files, config);
  const { createApp } = await project.load();
  const apis = { api: { url: `http://127.0.0.1:${server.address().port}/graphql` } };
  const open = async () =>
    createApp({ driver: await openSqlite(join(project.root, 'app.db')), apis });

  const online = await open();
  const repository = online.repositories.cakes;
  expect(await repository.create({ url: 'a.png' })).toEqual({
    bake: { id: 'c0', image_url: 'a.png' },
  });
  await repository.create({ url: 'b.png' });
  expect((await repository.list().get()).fromCache).toBe(false);
  await repository.byId({ id: 'c1' }).get();
  expect(await repository.remove({ id: 'c0' })).toEqual({ eat: true });
  await online.close();
  server.closeAllConnections();
  await new Promise((closed) => server.close(closed));

  const offline = await open();
  const cake = { id: 'c1', image_url: 'b.png' };
  expect(await offline.repositories.cakes.list().get()).toMatchObject({
    data: { cakes: [cake] },
    fromCache: true,
  });
  expect((await offline.repositories.cakes.byId({ id: 'c1' }).get()).data).toEqual({
    cake: { ...cake, notes: [{ id: 'c1-note', CakeId: 'c1', text: 'Good' }] },
  });
  await expect(offline.repositories.cakes.byId({ id: 'c9' }).get()).rejects.toMatchObject({
    kind: 'offline',
  });
  expect(await offline.db.cacheQueries.selectCakes().all()).toEqual([{ id: 'c1' }]);
  await offline.close();
});

test('a hand-written type may hold generated models, and an edit to what it imports is noticed', async () => {
  const own = {
    ...config,
    models: {
      Note: config.models.Note,
      Slice: {
        from: 'api.Cake',
        type: './src/slice.ts#Slice',
        fields: { label: './src/slice.ts#dto' },
      },
    },
    repositories: { cakes: { byId: 'api.GetCake' } },
  };
  const first = await generateProject(
    {
      ...files,
      'src/base.ts': 'export interface Base { id: string }',
      'src/slice.ts': `import type { Note } from '../generated/index.js';
        import type { Base } from './base.js';
        export interface Slice extends Base { label: string; notes: Note[] }
        export const dto = ({ imageUrl }: { imageUrl: string }) => imageUrl.toUpperCase();`,
    },
    own,
  );
  expect(compileErrors([first.root])).toBe('');
  writeFiles(first.root, { 'src/base.ts': 'export interface Base { id: string }\n' });
  expect((await buildFolder(first.root, 'write', own)).files).toEqual(first.files);

  const notes = [{ id: 'n', cakeId: 'c', text: 'Good' }];
  const client = { getCake: async () => ({ cake: { id: 'c', imageUrl: 'a.png', notes } }) };
  const app = await (
    await first.load()
  ).createApp({ driver: await openSqlite(':memory:'), apis: { api: { client } } });
  const read = app.repositories.cakes.byId({ id: 'c' });
  await read.get();
  await app.db.kysely.updateTable('Note').set({ text: 'Edited' }).execute();
  expect((await read.get({ policy: 'cache-only' })).data).toEqual({
    cake: {
      id: 'c',
      imageUrl: 'a.png',
      label: 'A.PNG',
      notes: [{ id: 'n', CakeId: 'c', text: 'Edited' }],
    },
  });
  await app.close();

  writeFiles(first.root, { 'src/base.ts': 'export interface Base { id: boolean }' });
  expect((await buildFolder(first.root, 'write', own)).diagnostics).toMatchObject([
    { code: 'link/type-mismatch', at: { path: 'src/base.ts' } },
  ]);
});
