import { ApiError } from 'tenon-codegen/runtime';
import { describe, expect, test } from 'vitest';
import { createLedgerClient } from '../cases/openapi/bigint/expected/index.js';
import { createShopClient, isShopError } from '../cases/openapi/wire/expected/index.js';
import { failure, useServer } from './server.js';

const server = useServer();
const shop = () => createShopClient({ url: server.url });
const getItem = () => shop().getItem({ path: { id: 1 } });
const putItem = () => shop().putItem({ path: { id: 1 }, body: { id: 1 } });
const PAGE = '<!DOCTYPE html><title>Sign in to the Wi-Fi</title>';

async function collect(events) {
  const items = [];
  for await (const item of events) items.push(item);
  return items;
}

describe('results', () => {
  test('the status decides whether there is a body', async () => {
    expect(await putItem()).toBeUndefined();
    server.json({ id: 1 });
    expect(await putItem()).toEqual({ id: 1 });
  });

  test('JSON is asked for where XML is on offer too', async () => {
    server.json({ id: 1 });
    await getItem();
    expect(server.last.headers.accept).toBe('application/json');
  });

  test('a success that is not declared is read like the declared one', async () => {
    server.json({ id: 1 }, 201);
    expect(await getItem()).toEqual({ id: 1 });
  });

  test('the content type decides among several', async () => {
    server.json([{ id: 1 }]);
    expect(await shop().getReport()).toEqual([{ id: 1 }]);
    server.answer(200, 'Text/CSV; charset=iso-8859-1', Buffer.from([0xe9]));
    expect(await shop().getReport()).toBe('é');
    server.answer(200, 'application/pdf', '%PDF');
    expect(await shop().getReport()).toBeInstanceOf(Blob);
    server.answer(200, 'image/png', '');
    expect(await failure(shop().getReport())).toMatchObject({ kind: 'decode' });
  });

  test('text stays text, and bytes keep every bit', async () => {
    server.answer(200, 'text/plain', '123');
    expect(await shop().echoNote({ body: '' })).toBe('123');
    server.answer(200, 'image/png', Buffer.from([0, 255, 128]));
    const photo = await shop().getPhoto();
    expect([photo.type, ...new Uint8Array(await photo.arrayBuffer())]).toEqual([
      'image/png',
      0,
      255,
      128,
    ]);
  });

  test('an answer that is not described is read as what it says it is', async () => {
    server.respond = (response, { url }) =>
      url === '/download'
        ? response.writeHead(302, { location: '/file' }).end()
        : response.writeHead(200, { 'content-type': 'application/json' }).end('[1]');
    expect(await shop().download()).toEqual([1]);
  });

  test.each([
    ['an empty body', 200, ''],
    ['no content', 204, ''],
    ['half of the JSON', 200, '{"id":'],
  ])('%s in place of JSON is a decode error', async (_name, status, body) => {
    server.json(body, status);
    expect(await failure(getItem())).toMatchObject({ kind: 'decode', status });
  });

  test("a proxy's page passes for no kind of result", async () => {
    server.answer(200, 'text/html', PAGE);
    const calls = [getItem(), shop().order(), shop().getPhoto(), shop().echoNote({ body: '' })];
    for (const error of await Promise.all(calls.map(failure))) {
      expect(error).toMatchObject({ kind: 'decode', body: PAGE });
    }
  });
});

describe('errors', () => {
  test.each([
    [404, { missing: 'item' }],
    [422, { title: 'No' }],
    [500, { trace: 1 }],
  ])('%i has its declared body', async (status, body) => {
    server.json(body, status);
    const error = await failure(getItem());
    expect(error).toBeInstanceOf(ApiError);
    expect(error).toMatchObject({ kind: 'http', status, body });
    expect([isShopError(error, 'getItem'), isShopError(error, 'watchChanges')]).toEqual([
      true,
      false,
    ]);
  });

  test("a proxy's page is an http error, but not a declared one", async () => {
    server.answer(502, 'text/html', PAGE);
    const error = await failure(getItem());
    expect(error).toMatchObject({ kind: 'http', status: 502, body: PAGE });
    expect([error, new Error(), null].some((one) => isShopError(one, 'getItem'))).toBe(false);
  });
});

describe('event streams', () => {
  test('events come one by one, and leaving the loop closes the connection', async () => {
    const closed = new Promise((resolve) => {
      server.respond = (response) => {
        response.on('close', resolve);
        response.writeHead(200, { 'content-type': 'text/event-stream' });
        response.write(': hello\n\nevent: added\nid: 1\ndata: {"id":\ndata: 7}\n\n');
      };
    });
    for await (const item of shop().watchChanges()) {
      expect(item).toEqual({ event: 'added', id: '1', data: { id: 7 } });
      break;
    }
    await closed;
    expect(server.last.headers.accept).toBe('text/event-stream');
  });

  test('[DONE] ends a stream of JSON', async () => {
    server.answer(200, 'text/event-stream', 'data: {"id":1}\n\ndata: [DONE]\n\n');
    expect(await collect(shop().watchChanges())).toEqual([{ event: 'message', data: { id: 1 } }]);
  });

  test('a refusal, a bad event and a plain body are errors', async () => {
    server.json({ title: 'No' }, 403);
    expect(isShopError(await failure(collect(shop().watchChanges())), 'watchChanges')).toBe(true);
    server.answer(200, 'text/event-stream', 'data: {"id":9007199254740993}\n\n');
    expect(await failure(collect(shop().watchChanges()))).toMatchObject({
      kind: 'decode',
      path: ['id'],
    });
    server.json({ id: 1 });
    expect(await failure(collect(shop().watchChanges()))).toMatchObject({ kind: 'decode' });
  });

  test('an operation that may answer either way has `stream` on its method', async () => {
    server.respond = (response, { headers: { accept } }) =>
      response
        .writeHead(200, { 'content-type': accept })
        .end(accept === 'application/json' ? '"Buy it"' : 'data: Buy\n\ndata: it\n\n');
    expect(await shop().advise()).toBe('Buy it');
    expect((await collect(shop().advise.stream())).map(({ data }) => data)).toEqual(['Buy', 'it']);
  });
});

describe('64-bit integers', () => {
  test.each([
    ['{"id":9007199254740993}', ['id']],
    ['{"id":1,"parts":[{"id":2},{"id":-9007199254740992}]}', ['parts', 1, 'id']],
    ['{"id":1,"stock":1e19}', ['stock']],
  ])('%s is a decode error', async (body, path) => {
    server.json(body);
    expect(await failure(getItem())).toMatchObject({ kind: 'decode', path });
  });

  test('large floats, digits in text and unknown keys are no error', async () => {
    const body =
      '{"id":9007199254740991,"mass":10000000000000000000,"name":"9007199254740993","new":9007199254740993}';
    server.json(body);
    expect(await getItem()).toEqual(JSON.parse(body));
  });

  test('an error body that would be rounded is kept as text', async () => {
    server.json('{"trace":9007199254740993}', 500);
    const error = await failure(getItem());
    expect(error).toMatchObject({ kind: 'http', body: '{"trace":9007199254740993}' });
    expect(isShopError(error, 'getItem')).toBe(false);
  });

  test('as bigints they keep every digit, both ways', async () => {
    const big = 2n ** 63n - 1n;
    const account = {
      id: big,
      label: `say "${big}" \\`,
      rank: 3,
      parent: { id: 1n, parent: null },
      totals: { rate: 2, eur: -big },
      entries: [
        { kind: 'cents', amount: 5n },
        { kind: 'share', amount: 5 },
      ],
    };
    server.respond = (response, { text }) => response.writeHead(200).end(text);
    const ledger = createLedgerClient({ url: server.url });
    const args = { path: { id: big }, query: { after: big }, body: account };
    expect(await ledger.putAccount(args)).toEqual(account);
    expect(server.last.url).toBe(`/accounts/${big}?after=${big}`);
    expect(server.last.text).toContain(`{"id":${big},`);

    server.json('{"id":1.2345678901234567891e19}', 409);
    expect((await failure(ledger.putAccount(args))).body).toEqual({ id: 12345678901234567891n });
    server.json('{"id":1.5}');
    expect(await failure(ledger.putAccount(args))).toMatchObject({ kind: 'decode', path: ['id'] });
  });
});
