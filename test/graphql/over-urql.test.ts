import { cacheExchange, Client, fetchExchange, mapExchange } from '@urql/core';
import { overUrql } from 'tenon-codegen/runtime';
import { expect, test } from 'vitest';
import { classify } from '../../runtime/transport/classify.js';
import { listed, startWorld } from '../app/support/world.js';
import { createLibraryClient } from '../cases/graphql/library/expected/index.js';
import { listen } from '../transport/loopback.js';
import { ADDED, libraryServer } from './library-server.js';

const exchanges = [cacheExchange, fetchExchange];
const by = { id: '1' };
const clientAt = (url: string, own = {}, urql = {}) =>
  createLibraryClient({ ...overUrql(new Client({ url, exchanges, ...urql })), ...own });

test('a call goes through the exchanges, with both sets of headers, and its scalars are converted', async () => {
  const { url, requests } = await libraryServer();
  const auth = { getToken: () => 'secret' };
  const library = clientAt(url, { auth }, { fetchOptions: { headers: { 'X-Own': 'yes' } } });
  for (let round = 0; round < 2; round++) {
    expect((await library.getBook({ by })).book).toMatchObject({
      loans: [[new Date(ADDED), null], []],
      words: 9007199254740993n,
    });
  }
  expect(requests).toHaveLength(1);
  expect(Object.fromEntries(requests[0].request.headers)).toMatchObject({
    'x-own': 'yes',
    authorization: 'Bearer secret',
  });
});

test('subscriptions and uploads work', async () => {
  const library = clientAt((await libraryServer()).url, {}, { fetchSubscriptions: true });
  const items: unknown[] = [];
  for await (const item of library.returned({ count: 2 })) items.push(item);
  expect(items).toHaveLength(2);
  const scan = { label: 'a', file: new File(['text'], 'a.txt') };
  expect((await library.upload({ scans: [scan, scan] })).upload).toEqual([
    'a a.txt text',
    'a a.txt text',
  ]);
});

const JSON_TYPE = { 'content-type': 'application/json' };
const PAGE = [{ 'content-type': 'text/html' }, '<html>Sign in</html>'] as const;

test.each([
  ['unreachable', 200, ...PAGE],
  ['unreachable', 403, ...PAGE],
  ['busy', 429, { 'retry-after': '7' }, 'Slow down'],
  ['busy', 200, JSON_TYPE, '{"errors":[{"message":"Wait","type":"RATE_LIMITED"}]}'],
  ['failing', 500, JSON_TYPE, '{"message":"Oops"}'],
  ['unauthenticated', 401, JSON_TYPE, '{"errors":[{"message":"Who?"}]}'],
  ['refused', 400, JSON_TYPE, '{"errors":[{"message":"No"}]}'],
  [
    'refused',
    200,
    JSON_TYPE,
    '{"data":{"book":null},"errors":[{"message":"No","path":["book","id"]}]}',
  ],
])('a failure is %s after status %i, as without urql', async (verdict, status, headers, body) => {
  const { url } = await listen((_, response) => response.writeHead(status, headers).end(body));
  const judge = (client) =>
    client.getBook({ by }).catch((error) => ({ kind: error.kind, ...classify(error) }));
  const direct = await judge(createLibraryClient({ url }));
  expect(direct.verdict).toBe(verdict);
  expect(await judge(clientAt(url))).toEqual(direct);
});

test('digits that urql rounds are read from the response, and a silent server times out', async () => {
  const { book } = await import('./library-server.js');
  const body = JSON.stringify({ data: { book } }).replace('"9007199254740993"', '9007199254740993');
  const { url } = await listen((_, response) => response.writeHead(200, JSON_TYPE).end(body));
  const library = clientAt(url);
  expect((await library.getBook({ by })).book?.words).toBe(9007199254740993n);
  // urql's cache has only the rounded number.
  await expect(library.getBook({ by })).rejects.toMatchObject({ kind: 'decode' });
  const silent = clientAt((await listen(() => undefined)).url, { timeoutMs: 50 });
  await expect(silent.getBook({ by })).rejects.toMatchObject({ kind: 'timeout' });
});

test('repositories pass by its cache, work offline, and send their idempotency keys', async () => {
  const { open, url, bakery, server, app: first } = await startWorld(['a']);
  await first.close();
  const keys: unknown[] = [];
  const note = mapExchange({
    onOperation({ kind, context }) {
      if (kind === 'mutation') keys.push(Object(context.fetchOptions).headers['idempotency-key']);
    },
  });
  const urql = new Client({ url, exchanges: [note, ...exchanges], preferGetMethod: false });
  const { app, desserts } = await open(overUrql(urql));
  await desserts.list().get();
  bakery.seed('b');
  expect(listed(await desserts.list().get())).toEqual(['a', 'b']);
  server.offline();
  expect(await desserts.list().get()).toMatchObject({
    fromCache: true,
    error: { kind: 'offline' },
  });
  const { id, settled } = await desserts.update({ id: 'a', input: { name: 'new' } });
  server.online();
  await app.outbox.flush();
  expect(await settled).toMatchObject({ updateDessert: { name: 'new' } });
  expect(new Set(keys)).toEqual(new Set([id]));
});
