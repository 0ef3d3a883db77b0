import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { useServer } from 'graphql-ws/use/ws';
import { buildSchema } from 'graphql';
import { overWebSocket } from 'tenon-codegen/runtime';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WebSocket, WebSocketServer } from 'ws';
import { classify } from '../../runtime/transport/classify.js';
import { generateProject } from '../support/project.js';
import { failure, serve } from '../transport/loopback.js';
import { nested } from './capped.js';

const route = (operationId, type) => ({
  get: {
    operationId,
    responses: {
      200: {
        description: '',
        content: { [type]: { [type === 'application/json' ? 'schema' : 'itemSchema']: {} } },
      },
    },
  },
});
const paths = {
  '/body': route('body', 'application/json'),
  '/events': route('events', 'text/event-stream'),
  '/lines': route('lines', 'application/x-ndjson'),
};
const project = await generateProject(
  {
    'rest.json': JSON.stringify({ openapi: '3.2.0', info: { title: 'A', version: '1' }, paths }),
    'api.graphql': 'scalar Json\ntype Query { a: Json }\ntype Subscription { a: Json }',
    'queries/all.graphql': 'query One { a }\nsubscription Ticks { a }',
  },
  { apis: { rest: { openapi: 'rest.json' }, graph: { graphql: 'api.graphql' } } },
);
const { createRestClient, createGraphClient } = await project.load();

async function all(stream) {
  const items = [];
  for await (const item of stream) items.push(item);
  return items;
}

const KINDS = [
  ['a body', 'application/json', '', '', (options) => createRestClient(options).body()],
  ['a GraphQL body', 'application/json', '', '', (options) => createGraphClient(options).one()],
  [
    'an event',
    'text/event-stream',
    'data: ',
    '\n\n',
    (options) => all(createRestClient(options).events()),
  ],
  [
    'a GraphQL event',
    'text/event-stream',
    'data: ',
    '\n\n',
    (options) => all(createGraphClient(options).ticks()),
  ],
  ['a line', 'application/x-ndjson', '', '\n', (options) => all(createRestClient(options).lines())],
];

test.each(KINDS)(
  '%s that never ends is refused, and its connection closed',
  async (_, type, start, _end, call) => {
    const chunk = 'x'.repeat(2 ** 16);
    let isClosed = false;
    const { url } = await serve((_request, response) => {
      response.on('close', () => (isClosed = true)).writeHead(200, { 'content-type': type });
      const pump = () => void (isClosed || response.write(chunk, pump));
      response.write(start, pump);
    });
    const error = await failure(call({ url, maxResponseBytes: 1e6 }));
    expect(error).toMatchObject({
      kind: 'decode',
      message: expect.stringContaining('maxResponseBytes'),
    });
    expect(classify(error)).toMatchObject({ verdict: 'failing', applied: 'maybe' });
    await vi.waitFor(() => expect(isClosed).toBe(true));
  },
);

test.each(KINDS)(
  '%s may be as deep as the limit, and no deeper',
  async (_, type, start, end, call) => {
    const text = (depth) =>
      `{"data":{"b":"\\"[[[","a":${nested(depth - 2, '[', '12345678901234567890', ']')}}}`;
    let depth = 500;
    const { url } = await serve((_request, response) =>
      response.writeHead(200, { 'content-type': type }).end(start + text(depth) + end),
    );
    await call({ url });
    depth++;
    expect(await failure(call({ url }))).toMatchObject({
      kind: 'decode',
      message: expect.stringContaining('maxResponseDepth'),
    });
    await call({ url, maxResponseDepth: 501 });
  },
);

test.each(KINDS.slice(2))(
  'the limit is for %s, not for its stream',
  async (_, type, start, end, call) => {
    const { url } = await serve((_request, response) =>
      response
        .writeHead(200, { 'content-type': type })
        .end(`${start}{"data":{"a":1}}${end}`.repeat(500)),
    );
    expect(await call({ url, maxResponseBytes: 100 })).toHaveLength(500);
  },
);

test.each([
  ['maxResponseBytes', 'x'.repeat(2000)],
  ['maxResponseDepth', JSON.parse(nested(30, '[', '1', ']'))],
])("a WebSocket's message is held to `%s`", async (option, large) => {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
  await once(server, 'listening');
  onTestFinished(() => server.close());
  const schema = buildSchema('scalar Json type Query { a: Json } type Subscription { a: Json }');
  const subscription = {
    async *a() {
      yield* [{ a: 1 }, { a: large }, { a: 2 }];
    },
  };
  useServer({ schema, roots: { subscription } }, server);
  const client = createGraphClient({
    url: `http://127.0.0.1:${server.address().port}`,
    subscriptions: overWebSocket({ WebSocket }),
    maxResponseBytes: 1000,
    maxResponseDepth: 20,
  });
  const ticks = client.ticks()[Symbol.asyncIterator]();
  expect((await ticks.next()).value).toEqual({ a: 1 });
  expect(await failure(ticks.next())).toMatchObject({
    kind: 'decode',
    message: expect.stringContaining(option),
  });
  await vi.waitFor(() => expect(server.clients.size).toBe(0));
});

test.each([
  ['body', 'application/json', 'json'],
  ['event', 'text/event-stream', 'json-events'],
  ['line', 'application/x-ndjson', 'json-lines'],
])(
  'by default, an endless %s is refused in a capped process',
  async (_, type, format) => {
    const chunk = Buffer.alloc(2 ** 20, 'x');
    const { url } = await serve((_request, response) => {
      const pump = (error) => void (error || response.write(chunk, pump));
      response.writeHead(200, { 'content-type': type }).write('data: ', pump);
    });
    const script = `
    import { createOpenapiClient } from 'tenon-codegen/runtime/v1';
    const call = { method: 'GET', path: '/', responses: { 200: '${format}' } };
    const answer = createOpenapiClient({ operations: { call } }, { url: '${url}', timeoutMs: 60_000 }).call();
    const { message } = await (answer[Symbol.asyncIterator]?.().next() ?? answer).catch((error) => error);
    console.log(JSON.stringify({ message, megabytes: process.resourceUsage().maxRSS / 1024 }));`;
    const { stdout } = await promisify(execFile)(
      process.execPath,
      ['--max-old-space-size=400', '--input-type=module', '--eval', script],
      { timeout: 60_000 },
    );
    const { message, megabytes } = JSON.parse(stdout);
    expect(message).toContain('maxResponseBytes');
    expect(megabytes).toBeLessThan(700);
  },
  90_000,
);
