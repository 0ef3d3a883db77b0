import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';

const FILES = {
  'schema.graphql':
    'scalar Upload type Query { ok: Boolean } type Mutation { attach(file: Upload, text: String): Boolean }',
  'attach.graphql':
    'mutation Attach($file: Upload, $text: String) { attach(file: $file, text: $text) }',
  'api.json': JSON.stringify({
    openapi: '3.0.3',
    info: { title: 'Files', version: '1' },
    paths: {
      '/files': {
        post: {
          operationId: 'attach',
          requestBody: {
            content: {
              'multipart/form-data': {
                schema: {
                  type: 'object',
                  properties: { file: { type: 'string', format: 'binary' } },
                },
              },
            },
          },
          responses: { 204: { description: 'Done' } },
        },
      },
    },
  }),
};
const graphql = { graphql: 'schema.graphql', documents: 'attach.graphql' };
const project = generateProject(FILES, {
  apis: {
    rest: { openapi: 'api.json' },
    plain: graphql,
    persisted: { ...graphql, persistedQueries: true },
  },
});
const file = new File(['one\r\ntwo'], 'a "b".txt', { type: 'text/plain' });

/** The requests that two calls under one key make, when the server answers each with `answer`. */
async function requestsOf(api, args, answer = () => ({ data: { attach: true } })) {
  const module = await (await project).load(`generated/apis/${api}/index.ts`);
  const requests = [];
  const fetch = async (url, init) => {
    const request = new Request(url, init);
    const [text, key] = [await request.clone().text(), request.headers.get('idempotency-key')];
    requests.push({ request, text, key });
    return Response.json(answer(text));
  };
  const client = Object.entries(module).find(([name]) => /^create/.test(name))[1]({
    url: 'http://127.0.0.1/',
    fetch,
  });
  for (let round = 0; round < 2; round++) await client.attach(args, { idempotencyKey: 'key 1' });
  return requests;
}

test.each([
  ['rest', { body: { file } }, 'file'],
  ['plain', { file }, '0'],
])('an upload to the %s API is the same form at each attempt', async (api, args, part) => {
  const [first, second] = await requestsOf(api, args);
  expect(second.text).toBe(first.text);
  const sent = (await first.request.formData()).get(part);
  expect([sent.name, sent.type, await sent.text()]).toEqual([file.name, file.type, 'one\r\ntwo']);
});

test('a persisted query has its text from the first attempt', async () => {
  const [first, second] = await requestsOf('persisted', { text: 'a' });
  expect(JSON.parse(first.text)).toMatchObject({
    query: expect.any(String),
    extensions: { persistedQuery: {} },
  });
  expect(second.text).toBe(first.text);
});

test.each([
  ['PersistedQueryNotSupported', 'persistedQuery'],
  ['PersistedQueryOnly', 'mutation'],
])('after %s, the other spelling has a key of its own', async (message, unwanted) => {
  const answer = (text) =>
    text.includes(unwanted) ? { errors: [{ message }] } : { data: { attach: true } };
  const requests = await requestsOf('persisted', { text: 'a' }, answer);
  expect(requests).toHaveLength(4);
  for (const part of [({ key }) => key, ({ key, text }) => key + text])
    expect(new Set(requests.map(part)).size).toBe(2);
});
