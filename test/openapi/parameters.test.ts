import { expect, test } from 'vitest';
import { clientFor } from './client-for.js';
import { load } from './load.js';
import { failure, useServer } from './server.js';

const server = useServer();
const named = (more = {}) => ({
  parameters: [{ name: 'name', in: 'path', required: true, ...more }],
});
const matching = (pattern) => named({ schema: { type: 'string', pattern } });

test.each([
  ['/v1/{name=ovens/*}:heat', named(), '/v1/a/b%20c:heat'],
  ['/v1/{name=**}', named(), '/v1/a/b%20c'],
  ['/v1/{name+}', named(), '/v1/a/b%20c'],
  ['/v1/{*name}', named(), '/v1/a/b%20c'],
  ['/v1/{name}', named({ allowReserved: true }), '/v1/a/b%20c'],
  ['/v1/{name}/trays', matching('^ovens/[^/]+$'), '/v1/a/b%20c/trays'],
  ['/v1/{name}', matching('.+'), '/v1/a/b%20c'],
  ['/v1/{name}', matching('[^/]+'), '/v1/a%2Fb%20c'],
  ['/v1/{name}', matching('arn:aws:.*/.*'), '/v1/a%2Fb%20c'],
  ['/v1/{name:int}', named(), '/v1/a%2Fb%20c'],
])('%s with %j', async (path, operation, url) => {
  const { call, report } = await clientFor(server, operation, { path });
  await call({ path: { name: 'a/b c' } });
  expect([server.last.url, report]).toEqual([url, '']);
});

test('a value that spans segments cannot leave its place', async () => {
  const { call } = await clientFor(server, named(), { path: '/{name=**}' });
  expect(await failure(call({ path: { name: 'a/../b' } }))).toBeInstanceOf(TypeError);
  await call({ path: { name: '//a' } });
  expect(server.requests.map(({ url }) => url)).toEqual(['/a']);
});

test('a list inside a query object repeats its key', async () => {
  const { call } = await clientFor(server, {
    parameters: [{ name: 'paging', in: 'query', schema: { type: 'object' } }],
  });
  await call({ query: { paging: { page: 2, sort: ['a,asc', 'b'], none: [] } } });
  expect(server.last.url).toBe('/it?page=2&sort=a%2Casc&sort=b');
});

test('cookies from every source share one header', async () => {
  const parameters = [{ name: 'theme', in: 'cookie', style: 'cookie' }];
  const { call } = await clientFor(
    server,
    { parameters },
    { headers: { cookie: 'id=1; theme=old' } },
  );
  await call({ cookies: { theme: 'a=b;' } }, { headers: { Cookie: 'more=2' } });
  expect(server.last.headers.cookie).toBe('id=1; theme=a=b%3B; more=2');
});

test.each([
  ['application/x-www-form-urlencoded', '/it?a=1&b=x&b=y'],
  ['application/json', `/it?${encodeURIComponent('{"a":1,"b":["x","y"]}')}`],
])('a querystring of %s', async (type, url) => {
  const parameters = [
    { name: 'all', in: 'querystring', content: { [type]: { schema: { type: 'object' } } } },
  ];
  await (await clientFor(server, { parameters })).call({ query: { all: { a: 1, b: ['x', 'y'] } } });
  expect(server.last.url).toBe(url);
});

test("3.2's methods", async () => {
  const requestBody = { content: { 'application/json': {} } };
  const paths = { '/pets': { query: { requestBody }, additionalOperations: { 'M-SEARCH': {} } } };
  const { ir, codes } = await load({ 'api.json': { openapi: '3.2.0', paths } });
  expect(codes).toEqual([]);
  expect(ir.operations).toMatchObject([
    { method: 'queryPets', kind: 'read', route: { method: 'QUERY', body: { format: 'json' } } },
    { method: 'mSearchPets', kind: 'write', route: { method: 'M-SEARCH' } },
  ]);
});
