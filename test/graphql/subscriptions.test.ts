import { describe, expect, test, vi } from 'vitest';
import { WebSocket } from 'ws';
import { overWebSocket } from '../../runtime/index.js';
import { createLibraryClient } from '../cases/graphql/library/expected/index.js';
import { collect, failure, serve } from '../transport/loopback.js';
import { ADDED, libraryServer } from './library-server.js';

const overSocket = (options = {}) => ({ subscriptions: overWebSocket({ WebSocket, ...options }) });
const iterate = (stream) => stream[Symbol.asyncIterator]();

describe.each([
  ['server-sent events', () => ({})],
  ['graphql-ws', overSocket],
])('over %s', (_, carrier) => {
  async function start(server = {}, client = {}) {
    const library = await libraryServer(server);
    return [createLibraryClient({ url: library.url, ...carrier(), ...client }), library];
  }

  test('items arrive converted until the server completes', async () => {
    const [library] = await start();
    const items = await collect(library.returned({ count: 2 }));
    expect(items).toEqual(['1', '2'].map((id) => ({ returned: { id, addedAt: new Date(ADDED) } })));
  });

  test('leaving the loop ends it on the server, even while waiting for an item', async () => {
    const [library, server] = await start();
    const items = iterate(library.returned({ count: -1 }));
    await items.next();
    const waiting = items.next();
    await items.return();
    expect((await waiting).done).toBe(true);
    await vi.waitFor(() => expect(server.openStreams).toBe(0));
  });

  test('a signal aborts it, and the time limit does not', async () => {
    const [library] = await start({}, { timeoutMs: 500 });
    const items = iterate(library.returned({ count: -1 }, { signal: AbortSignal.timeout(900) }));
    await items.next();
    expect(await failure(items.next())).toMatchObject({ kind: 'aborted' });
  });

  test('a lost connection is offline', async () => {
    const [library, server] = await start();
    const items = iterate(library.returned({ count: -1 }));
    await items.next();
    server.stop();
    server.sockets.clients.forEach((socket) => socket.terminate());
    expect(await failure(items.next())).toMatchObject({ kind: 'offline' });
    expect(await failure(collect(library.returned({ count: 1 })))).toMatchObject({
      kind: 'offline',
    });
  });

  test('errors are thrown', async () => {
    const [library] = await start({ resolvers: { Book: { addedAt: () => null } } });
    for (const count of [1, 'many']) {
      expect(await failure(collect(library.returned({ count })))).toMatchObject({
        kind: 'graphql',
      });
    }
  });

  test('a refused token is refreshed once for all', async () => {
    const onRequest = ({ request, endResponse }) => {
      if (request.headers.get('authorization') !== 'Bearer new')
        endResponse(new Response('', { status: 401 }));
    };
    const onConnect = ({ connectionParams }) => connectionParams.authorization === 'Bearer new';
    const auth = { getToken: () => 'old', refreshToken: vi.fn(() => 'new') };
    const [library] = await start({ plugins: [{ onRequest }], onConnect }, { auth });
    const both = await Promise.all([1, 2].map((count) => collect(library.returned({ count }))));
    expect(both.map((items) => items.length)).toEqual([1, 2]);
    expect(auth.refreshToken).toHaveBeenCalledOnce();
  });
});

test('subscriptions share a socket, which closes after the last', async () => {
  const onConnect = vi.fn();
  const { url, sockets } = await libraryServer({ onConnect });
  const library = createLibraryClient({
    url,
    headers: { a: '1' },
    ...overSocket({ connectionParams: { b: 2 } }),
  });
  const streams = [1, 2].map(() => iterate(library.returned({ count: -1 })));
  await Promise.all(streams.map((items) => items.next()));
  expect(onConnect.mock.calls.map(([{ connectionParams }]) => connectionParams)).toEqual([
    { a: '1', b: 2 },
  ]);
  for (const items of streams) await items.return();
  await vi.waitFor(() => expect(sockets.clients.size).toBe(0));
});

test('a socket that is never accepted times out, and is closed', async () => {
  const { url, sockets } = await libraryServer({ onConnect: () => new Promise(() => {}) });
  const library = createLibraryClient({ url, timeoutMs: 200, ...overSocket() });
  expect(await failure(collect(library.returned({ count: 1 })))).toMatchObject({ kind: 'timeout' });
  await vi.waitFor(() => expect(sockets.clients.size).toBe(0));
});

test('an event that is not JSON is a decode error', async () => {
  const { url } = await serve((_, response) =>
    response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .end('event: next\ndata: {"da\n\n'),
  );
  const stream = createLibraryClient({ url }).returned({ count: 1 });
  expect(await failure(collect(stream))).toMatchObject({ kind: 'decode' });
});

test('a stream that ends without `complete` is offline, unless its events have no names', async () => {
  const { url } = await serve((_, response, count) =>
    response
      .writeHead(200, { 'content-type': 'text/event-stream' })
      .end(`${count === 1 ? 'event: next\n' : ''}data: {"data":{}}\n\n`),
  );
  const stream = createLibraryClient({ url }).returned({ count: 1 });
  expect(await failure(collect(stream))).toMatchObject({ kind: 'offline' });
  expect(await collect(stream)).toEqual([{}]);
});

test.each(['before', 'after'])(
  'a normal closure %s the socket is accepted is offline, and final',
  async (when) => {
    const onConnect = vi.fn(({ extra }) => void (when === 'before' && extra.socket.close(1000)));
    const { url, sockets } = await libraryServer({ onConnect });
    const items = iterate(createLibraryClient({ url, ...overSocket() }).returned({ count: -1 }));
    if (when === 'after') await items.next();
    sockets.clients.forEach((socket) => socket.close(1000));
    expect(await failure(items.next())).toMatchObject({ kind: 'offline', cause: { code: 1000 } });
    expect(onConnect).toHaveBeenCalledOnce();
  },
);

test('a finished subscription that is read late ends well, and the next gets a new socket', async () => {
  const { url, sockets } = await libraryServer();
  const library = createLibraryClient({ url, ...overSocket() });
  const slow = iterate(library.returned({ count: 2 }));
  await slow.next();
  await vi.waitFor(() => expect(sockets.clients.size).toBe(0));
  expect(await collect(library.returned({ count: 1 }))).toHaveLength(1);
  expect([(await slow.next()).done, (await slow.next()).done]).toEqual([false, true]);
});

test.each(['[{"message":"no"}]', '{"errors":[{"message":"no"}]}', '{"message":"no"}', 'no'])(
  'an error event of %s is thrown',
  async (data) => {
    const { url } = await serve((_, response) =>
      response
        .writeHead(200, { 'content-type': 'text/event-stream' })
        .end(`event: error\ndata: ${data}\n\n`),
    );
    const error = await failure(collect(createLibraryClient({ url }).returned({ count: 1 })));
    expect(error).toMatchObject({ kind: 'graphql', errors: [{ message: 'no' }] });
  },
);
