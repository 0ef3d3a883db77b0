import { expect, test } from 'vitest';
import { openTestApp } from '../../generators/testing/index.js';
import { buildFolder, readFiles, scratchFolder } from '../support/project.js';
import { tenon } from '../support/tenon.js';
import { scaffoldIn } from './scaffold-in.js';

const schema = {
  'shop.graphql': `scalar DateTime
    scalar Any
    type Query { orders: [Order!]! }
    enum Size { SMALL, LARGE }
    type Address { street: String! }
    type Customer { id: ID!, name: String! }
    type Tip { id: ID, amount: Float! }
    type Order {
      id: ID!, group: Int!, total: Float, isPaid: Boolean!, placedAt: DateTime!, size: Size!
      tags: [String!]!, address: Address, extra: Any, customer: Customer!, tips: [Tip!]!
    }`,
};

const config = (rest) => ({
  'codegen.ts': `export default ${JSON.stringify({
    apis: { shop: { graphql: 'shop.graphql', scalars: { DateTime: 'Date', Any: 'unknown' } } },
    ...rest,
  })};`,
});

test('the draft links to its API type, and every statement runs', async () => {
  const models = { Order: { from: 'shop.Order', fields: { customer_id: 'customer.id' } } };
  const root = scratchFolder({ ...schema, ...config({ models }) });
  expect(tenon(root, 'scaffold')).toMatchSnapshot();
  expect(readFiles(root)['sql/order.sql']).toMatchSnapshot();

  const built = await buildFolder(root);
  expect(built.report).toBe('');
  const { createApp, toOrder } = await built.load();
  const app = await openTestApp(createApp);
  const queries = app.db.orderQueries;
  const row = toOrder({
    ...{ id: '1', group: 2, total: null, isPaid: true, placedAt: new Date(0), size: 'SMALL' },
    ...{ tags: ['a'], address: { street: 'High' }, extra: 1, customer: { id: '7' } },
  });
  await queries.insert(row);
  await queries.upsert({ ...row, group: 3 });
  expect(await queries.selectAll().all()).toEqual([{ ...row, group: 3 }]);
  await queries.update({ ...row, total: 1.5 });
  expect(await queries.selectById({ id: '1' }).one()).toEqual({ ...row, total: 1.5 });
  expect(await queries.remove({ id: '1' })).toMatchObject({ changes: 1 });
  expect(await queries.removeAll()).toMatchObject({ changes: 0 });
  await app.close();
});

test('an edited file gains only the statements it lacks, written for its own columns', async () => {
  const mine =
    'CREATE TABLE customers (id TEXT PRIMARY KEY, note TEXT);\r\n\r\nselectAll:\r\nSELECT id FROM customers';
  const root = scratchFolder({
    ...schema,
    ...config({ sql: { files: 'db/*.sq' } }),
    'db/Customer.sq': `${mine} -- Mine.`,
  });
  const { advice } = await scaffoldIn(root, 'model', 'shop.Customer');
  const text = readFiles(root)['db/Customer.sq'];
  expect(text.startsWith(`${mine}; -- Mine.\r\n\r\nselectById:\r\n`)).toBe(true);
  expect(text).toContain('INSERT INTO customers (id, note)');
  expect(advice).toMatchSnapshot();
  expect((await buildFolder(root, 'compile')).report).toBe('');
  expect((await scaffoldIn(root, 'model', 'Customer')).edits).toMatchObject([
    { added: [], after: text },
  ]);
});

test('where the migrations are the schema, the table is a new migration', async () => {
  const root = scratchFolder({
    ...schema,
    ...config({ sql: { files: 'db/queries/*.sql', migrations: 'db/migrations/*.sql' } }),
    'db/migrations/007_log.sql': '-- +goose Up\nCREATE TABLE log (line TEXT);',
  });
  await scaffoldIn(root, 'model', 'Customer');
  const files = readFiles(root);
  expect(files['db/migrations/008_create_customer.sql']).toMatch(
    /^-- \+goose Up\nCREATE TABLE customer/,
  );
  expect(files['db/queries/customer.sql']).not.toContain('CREATE');
  expect((await buildFolder(root, 'compile')).report).toBe('');
});

test('a type that is no model yet comes with the line for the config', async () => {
  const root = scratchFolder({ ...schema, ...config({}) });
  const { advice } = await scaffoldIn(root, undefined, 'Tip');
  expect(advice).toEqual([
    "Add to `models` in the config: Tip: { from: 'shop.Tip', fields: { id: { required: true } } },",
  ]);
});

test.each([
  ['scaffold/unknown-name', 'Ordr', {}],
  ['scaffold/unknown-name', 'Size', {}],
  ['scaffold/not-stored', 'Query', {}],
  ['scaffold/not-stored', 'Tip', { models: { Tip: { from: 'shop.Tip', type: './tip.ts#Tip' } } }],
])('%s for %s', async (code, name, rest) => {
  const root = scratchFolder({ ...schema, ...config(rest) });
  expect((await scaffoldIn(root, 'model', name)).codes).toEqual([code]);
});

test('a file that the config will not read gets a warning', () => {
  const root = scratchFolder({ ...schema, ...config({}) });
  const { status, stderr } = tenon(
    root,
    'scaffold',
    'model',
    'Customer',
    '--out',
    'db/customer.sql',
  );
  expect([status, stderr]).toEqual([0, expect.stringContaining('scaffold/not-read')]);
});

test('a PostgreSQL draft links too', async () => {
  const rest = { sql: { dialect: 'postgres' }, models: { Order: { from: 'shop.Order' } } };
  const root = scratchFolder({ ...schema, ...config(rest) });
  await scaffoldIn(root, 'model', 'Order');
  expect(readFiles(root)['sql/order.sql']).toContain('placed_at timestamptz NOT NULL');
  expect((await buildFolder(root, 'compile')).report).toBe('');
});
