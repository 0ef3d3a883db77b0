import { expect, test, vi } from 'vitest';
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
