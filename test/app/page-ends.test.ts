// How other frameworks number their pages, and say that there are no more.
import { openSqlite } from 'tenon-codegen/node';
import { expect, onTestFinished, test } from 'vitest';
import { objectOf } from '../openapi/client-for.js';
import { useServer } from '../openapi/server.js';
import { generateProject } from '../support/project.js';

const server = useServer();
const [integer, text] = [{ type: 'integer' }, { type: ['string', 'null'] }];
const items = { type: 'array', items: objectOf({ id: integer, time: integer }) };
const unsigned = { ...integer, minimum: 0 };

async function listOf(query, schema, paging: unknown = true) {
  const parameters = Object.entries(query).map(([name, schema]) => ({ name, in: 'query', schema }));
  const responses = { 200: { content: { 'application/json': { schema } } } };
  const paths = { '/it': { get: { operationId: 'list', parameters, responses } } };
  const project = await generateProject(
    { 'api.json': JSON.stringify({ openapi: '3.1.0', paths }) },
    {
      apis: { api: { openapi: 'api.json' } },
      repositories: { things: { list: { remote: 'api.list', paging } } },
    },
  );
  const { createApp } = await project.load();
  const driver = await openSqlite(':memory:');
  const app = await createApp({ driver, apis: { api: { url: server.url } } });
  onTestFinished(() => app.close());
  return { list: app.repositories.things.list, diagnostics: project.diagnostics };
}

/** Serves items with these times. `answer` gives a body and its headers, or nothing for a 404. */
function serve(answer, times = [1, 2, 3, 4, 5, 6, 7]) {
  const all = times.map((time, index) => ({ id: index + 1, time }));
  server.respond = (response, { url }) => {
    const [body, headers] = answer(all, Object.fromEntries(new URL(url, server.url).searchParams));
    response.writeHead(body ? 200 : 404, { 'content-type': 'application/json', ...headers });
    response.end(JSON.stringify(body ?? { detail: 'Invalid page.' }));
  };
  return all;
}

const pageOf = (all, index) => all.slice(index * 2, index * 2 + 2);
const ids = (list) => list.map(({ id }) => id).join('');

test.each([
  ['its default', { page: { ...integer, default: 0 } }, true],
  [
    "Spring's `Pageable`",
    { pageable: { properties: { page: unsigned } } },
    { by: 'page', argument: 'pageable.page' },
  ],
])('pages count from 0 by %s', async (_, query, paging) => {
  serve((all, { page = 0 }) => [pageOf(all, page)]);
  const { list } = await listOf(query, items, paging);
  expect(ids((await list().loadAll()).data)).toBe('1234567');
});

test('a minimum of 0 alone is worth a warning', async () => {
  const { diagnostics } = await listOf({ page: unsigned }, items);
  expect(diagnostics).toMatchObject([{ code: 'link/ambiguous-paging' }]);
});

test('a 404 for the page after the last ends the list', async () => {
  serve((all, { page = 1 }) => [page > 4 ? undefined : pageOf(all, page - 1)]);
  const { data, hasMore } = await (await listOf({ page: integer }, items)).list().loadAll();
  expect([ids(data), hasMore]).toEqual(['1234567', false]);
});

test("Django's pages are followed by URL, also when deletions take the last one away", async () => {
  let broken;
  const all = serve((own, { page = 1 }) => {
    const next = page * 2 < own.length ? `${server.url}/it?page=${Number(page) + 1}` : null;
    const results = pageOf(own, page - 1);
    const exists = results.length > 0 && page !== broken;
    return [exists ? { count: own.length, next, previous: null, results } : undefined];
  });
  const schema = objectOf({ count: integer, next: text, previous: text, results: items });
  const read = (await listOf({ page: integer }, schema)).list();
  await read.get();
  broken = '2';
  await expect(read.loadMore()).rejects.toMatchObject({ status: 404 });
  broken = undefined;
  all.shift();
  expect(ids((await read.loadMore()).data.results)).toBe('12345');
  all.splice(0, 2);
  const { data, hasMore } = await read.loadMore();
  expect([ids(data.results), hasMore]).toEqual(['1234567', false]);
});

test('a next URL with its position in the path is an error, and not the end', async () => {
  serve((all) => [pageOf(all, 0), { link: '</it/page/2?size=2>; rel=next' }]);
  const { list } = await listOf({ size: integer }, items, { by: 'link' });
  const { hasMore, error } = await list({ query: { size: 2 } }).loadAll();
  expect([hasMore, error.message]).toEqual([true, expect.stringContaining('has no position')]);
});

test('a whole page with one timestamp is an error, and not the end', async () => {
  const answer = (all, { from = 0 }) => [all.filter(({ time }) => time >= from).slice(0, 3)];
  const paging = { by: 'item', argument: 'from', from: 'time' };
  const { list } = await listOf({ from: integer }, items, paging);
  serve(answer, [1, 2, 3, 4, 4]);
  expect(await list().loadAll()).toMatchObject({ data: { length: 5 }, hasMore: false });
  serve(answer, [1, 2, 3, 3, 3, 3, 4]);
  const { hasMore, error } = await list({ query: { from: 0 } }).loadAll();
  expect([hasMore, error.message]).toEqual([true, expect.stringContaining('a whole page')]);
});
