import { describe, expect, test } from 'vitest';
import { answering, clientFor, collect, objectOf } from './client-for.js';
import { load, ref } from './load.js';
import { failure, useServer } from './server.js';

const server = useServer();
const reading = objectOf({ heat: { type: 'integer' } });
const string = { type: 'string' };
const asJson = { ...string, contentMediaType: 'application/json', contentSchema: reading };

describe('server-sent events', () => {
  const EVENTS = 'text/event-stream';
  const heard = async (media, text) => {
    const { call, types } = await clientFor(server, answering(EVENTS, media));
    server.answer(200, EVENTS, text);
    return { types, events: (await collect(call())).map(({ event, data }) => [event, data]) };
  };

  test.each([
    ['the data', { schema: reading }],
    ['JSON in a string', { schema: asJson }],
    ['a list of the data', { schema: { type: 'array', items: reading } }],
    ['a whole event', { schema: objectOf({ event: string, data: reading }) }],
    [
      'a list of whole events',
      { schema: { type: 'array', items: objectOf({ id: string, data: reading }) } },
    ],
    [
      "ASP.NET's `SseItem`",
      {
        schema: objectOf({
          data: reading,
          eventType: string,
          eventId: string,
          reconnectionInterval: string,
        }),
      },
    ],
    ['an item', { itemSchema: objectOf({ data: asJson }) }],
    ["an item's data", { itemSchema: reading }],
  ])('declared as %s', async (_, media) => {
    const { events, types } = await heard(media, 'event: hot\ndata: {"heat":1}\n\n');
    expect(events).toEqual([['hot', { heat: 1 }]]);
    expect(types).toContain('event: string; data: { heat: number }; id?: string');
  });

  test('declared in 2.0 by `produces` alone', async () => {
    const get = { produces: [EVENTS], responses: { 200: {} } };
    const { ir } = await load({ 'api.json': { swagger: '2.0', paths: { '/it': { get } } } });
    expect(ir.operations[0].kind).toBe('stream');
  });

  test("Spring's emitter says nothing of the data, which may be JSON or text", async () => {
    const schemas = { SseEmitter: objectOf({ timeout: { type: 'integer' } }) };
    const { call } = await clientFor(server, answering(EVENTS, { schema: ref('SseEmitter') }), {
      schemas,
    });
    server.answer(200, EVENTS, 'data: [1]\n\ndata: hi\n\n');
    expect((await collect(call())).map(({ data }) => data)).toEqual([[1], 'hi']);
  });

  test('each name may have data of its own kind', async () => {
    const oneOf = [
      { properties: { event: { const: 'hot' }, data: asJson } },
      { properties: { event: { const: 'note' } } },
    ];
    const { events, types } = await heard(
      { itemSchema: { ...objectOf({ event: string, data: string }), oneOf } },
      'event: hot\ndata: {"heat":1}\n\nevent: note\ndata: 12\n\nevent: ping\ndata: hi\n\n',
    );
    expect(events).toEqual([
      ['hot', { heat: 1 }],
      ['note', '12'],
      ['ping', 'hi'],
    ]);
    expect(types).toContain("{ event: 'note'; data: string; id?: string }");
  });

  test('data that really is what the schema says still has the declared type', async () => {
    const list = await heard(
      { schema: { type: 'array', items: reading } },
      'data: [{"heat":1},{"heat":2}]\n\n',
    );
    expect(list.events.map(([, data]) => data)).toEqual([{ heat: 1 }, { heat: 2 }]);
    const whole = await heard(
      { schema: objectOf({ event: string, data: reading }) },
      'data: {"event":"hot","data":{"heat":1}}\n\n',
    );
    expect(whole.events).toEqual([['hot', { heat: 1 }]]);
  });
});

describe('JSON Lines', () => {
  test.each([
    ['application/jsonl', '{"heat":1}\r\n\n{"heat":2}'],
    ['application/json-seq', '\u001e{\n"heat":1}\n\u001e{"heat":2}\n'],
  ])('%s comes item by item, however it is cut', async (type, text) => {
    const fetch = () =>
      new Response(ReadableStream.from([...Buffer.from(text)].map((byte) => Uint8Array.of(byte))), {
        headers: { 'content-type': type },
      });
    const { call } = await clientFor(server, answering(type, { itemSchema: reading }), { fetch });
    expect(await collect(call())).toEqual([{ heat: 1 }, { heat: 2 }]);
  });

  test('a JSON list in their place gives its items', async () => {
    const { call } = await clientFor(
      server,
      answering('application/jsonl', { itemSchema: reading }),
    );
    server.json('[{"heat":1},{"heat":2}]');
    expect(await collect(call())).toEqual([{ heat: 1 }, { heat: 2 }]);
  });

  test('with a `schema` it is text, and has its items at `stream`', async () => {
    const type = 'application/x-ndjson';
    const { call } = await clientFor(
      server,
      answering(type, { schema: { type: 'array', items: reading } }),
    );
    server.answer(200, type, '{"heat":1}\n');
    expect([await call(), await collect(call.stream())]).toEqual(['{"heat":1}\n', [{ heat: 1 }]]);
    server.answer(200, type, '{"heat":1}\n{"he');
    expect(await failure(collect(call.stream()))).toMatchObject({ kind: 'decode' });
  });
});
