import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import * as bakery from '../cases/validators/all/expected/apis/bakery/validators.js';
import * as store from '../cases/validators/all/expected/apis/store/validators.js';
import { CakeRowSchema } from '../cases/validators/all/expected/database/validators.js';
import { createBakeryClient, createStoreClient } from '../cases/validators/all/expected/index.js';
import { failure, useServer } from '../openapi/server.js';
import { compileErrors } from '../support/compile.js';
import { generateProject, repository, writeFiles } from '../support/project.js';

const server = useServer();
const badPaths = (schema, value) =>
  schema.safeParse(value).error?.issues.map(({ path }) => path.join('.')) ?? [];

describe('schemas', () => {
  test("an OpenAPI schema holds its document's checks", () => {
    const good = {
      id: 1,
      code: 'AB/12',
      legacy: 'X',
      placed: '2026-01-02T03:04:05+01:00',
      weight: null,
    };
    expect(store.OrderSchema.parse(good)).toEqual(good);
    const bad = {
      id: 0,
      code: 'ab',
      placed: 'today',
      weight: 0,
      box: { boxes: [{ size: 'xl' }] },
      counts: { a: 0.5 },
    };
    expect(badPaths(store.OrderSchema, bad)).toEqual([
      'id',
      'code',
      'placed',
      'weight',
      'box.boxes.0.size',
      'counts.a',
    ]);
  });

  test('a request has a schema of its own', () => {
    expect(badPaths(store.OrderUploadSchema, { receipt: new Uint8Array() })).toEqual([]);
    expect(badPaths(store.OrderUploadSchema, { receipt: 'text' })).toEqual(['receipt']);
  });

  test('a value that meets two members of a union loses no key', () => {
    const both = { phone: '1', email: 'a@example.com' };
    expect(store.ContactSchema.parse(both)).toEqual(both);
  });

  test('a GraphQL input takes converted scalars, absent and null fields, and exactly one of a @oneOf', () => {
    const good = {
      since: new Date(0),
      under: { cents: 1 },
      flavour: null,
      or: [{ by: { id: '1' }, limit: undefined }],
    };
    expect(bakery.FilterSchema.parse(good)).toEqual(good);
    const bad = {
      flavour: 'FIG',
      since: '1970',
      limit: null,
      or: [{ by: { id: '1', name: 'a' } }],
    };
    expect(badPaths(bakery.FilterSchema, bad)).toEqual(['flavour', 'since', 'limit', 'or.0.by']);
  });

  test('a row is checked as the app sees it', () => {
    const row = {
      id: 1,
      size: 'small',
      weight: null,
      vegan: true,
      baked: new Date(0),
      price: { cents: 1 },
      tags: ['a'],
      photo: Buffer.from('a'),
    };
    expect(CakeRowSchema.parse(row)).toEqual(row);
    const bad = {
      id: 1.5,
      size: 'huge',
      vegan: 1,
      baked: '1970',
      price: null,
      tags: [1],
      photo: 'a',
    };
    expect(badPaths(CakeRowSchema, bad)).toEqual([
      'id',
      'size',
      'weight',
      'vegan',
      'baked',
      'price',
      'tags.0',
      'photo',
    ]);
  });
});

describe('an OpenAPI client', () => {
  const client = () => createStoreClient({ url: server.url, validators: store.storeValidators });

  test('gives a good result as it came, new keys included', async () => {
    server.json([{ id: 1, added: true }]);
    expect(await client().listOrders()).toEqual([{ id: 1, added: true }]);
  });

  test.each([
    [{ id: 'one' }, ['id']],
    [{ id: 1, payment: { kind: 'card' } }, ['payment', 'last4']],
    [{ id: 1, contact: { phone: 7 } }, ['contact', 'phone']],
  ])('fails on %j with the path', async (order, path) => {
    server.json([{ id: 1 }, order]);
    const error = await failure(client().listOrders());
    expect(error).toMatchObject({ kind: 'decode', status: 200, path: [1, ...path] });
    expect(error.message).toContain(`at 1.${path.join('.')}`);
  });

  test('checks each event', async () => {
    server.answer(200, 'text/event-stream', 'data: {"id":1}\n\ndata: {}\n\n');
    const events = client().listOrders.stream()[Symbol.asyncIterator]();
    expect((await events.next()).value.data).toEqual({ id: 1 });
    expect(await failure(events.next())).toMatchObject({ kind: 'decode', path: ['data', 'id'] });
  });

  test('checks nothing unless it is given the validators', async () => {
    server.json([{ id: 'one' }]);
    expect(await createStoreClient({ url: server.url }).listOrders()).toEqual([{ id: 'one' }]);
  });
});

describe('a GraphQL client', () => {
  const client = () => createBakeryClient({ url: server.url, validators: bakery.bakeryValidators });
  const cake = {
    __typename: 'Cake',
    name: 'a',
    flavour: 'PLUM',
    baked: '2026-01-01T00:00:00Z',
    price: 1,
    slices: null,
  };

  test('lets through an enum value and a type that the server has added', async () => {
    server.json({ data: { find: [{ ...cake, flavour: 'FIG' }, { __typename: 'Oven' }] } });
    const { find } = await client().find();
    expect(find).toMatchObject([
      { flavour: 'FIG', baked: expect.any(Date) },
      { __typename: 'Oven' },
    ]);
  });

  test('fails with the path, also where several values are bad', async () => {
    for (const bad of [{ name: null }, { name: null, slices: 'six' }]) {
      server.json({ data: { find: [cake, { ...cake, ...bad }] } });
      expect(await failure(client().find())).toMatchObject({
        kind: 'decode',
        path: ['find', 1, 'name'],
      });
    }
  });

  test("checks a subscription's items", async () => {
    server.answer(200, 'text/event-stream', 'event: next\ndata: {"data":{"baked":{"name":7}}}\n\n');
    const next = client().onBaked()[Symbol.asyncIterator]().next();
    expect(await failure(next)).toMatchObject({ kind: 'decode', path: ['baked', 'name'] });
  });
});

test('every kind of schema compiles, loads and gives its generated type', async () => {
  const read = (path) => readFileSync(join(repository, 'test/cases/openapi', path));
  const paths = ['types/zoo.yaml', 'wire/shop.yaml', 'names/odd.yaml', 'bigint/ledger.yaml'];
  const names = paths.map((path) => path.split(/[/.]/)[1]);
  const apis = names.map((name) => [
    name,
    { openapi: `${name}.yaml`, int64: name === 'ledger' ? 'bigint' : 'number' },
  ]);
  const files = paths.map((path, index) => [`${names[index]}.yaml`, read(path)]);
  const project = await generateProject(Object.fromEntries(files), {
    validators: 'zod',
    apis: Object.fromEntries(apis),
  });
  const checks = await Promise.all(
    names.map(async (api) => {
      const schemas = Object.keys(await project.load(`generated/apis/${api}/validators.ts`));
      const types = schemas
        .filter((name) => name.endsWith('Schema'))
        .map((name) => name.slice(0, -6));
      expect(types.length).toBeGreaterThan(0);
      return [
        `import type * as ${api} from './generated/apis/${api}/index.js';`,
        `import * as ${api}Zod from './generated/apis/${api}/validators.js';`,
        ...types.map((type) => `${api}Zod.${type}Schema.parse(0) satisfies ${api}.${type};`),
      ].join('\n');
    }),
  );
  writeFiles(project.root, { 'usage.ts': checks.join('\n') });
  expect(compileErrors([project.root])).toBe('');
});

test('fragments that double at each level give schemas that do not', async () => {
  const fragments = Array.from(
    { length: 12 },
    (_, n) => `fragment F${n + 1} on Node { a { ...F${n} } b { ...F${n} } }`,
  );
  const { files, report } = await generateProject(
    {
      'schema.graphql': 'type Node { id: ID, a: Node, b: Node } type Query { node: Node }',
      'queries/deep.graphql': `query Deep { node { ...F12 } } fragment F0 on Node { id } ${fragments.join(' ')}`,
    },
    { validators: 'zod', apis: { deep: { graphql: 'schema.graphql' } } },
  );
  expect(report).toBe('');
  expect(files['generated/apis/deep/validators.ts'].length).toBeLessThan(3000);
});
