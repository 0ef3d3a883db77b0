import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { json, serve } from '../transport/loopback.js';

const files = {
  'api.graphql': `scalar Long scalar Json scalar Nanos
    type Query { id(after: Long): Long, extra: Json, at: Nanos, ratio: [Float] }`,
  'queries/all.graphql': 'query All($after: Long) { id(after: $after) extra at ratio }',
  'nanos.ts': `export const nanos = {
    decode: (stored: number) => new Date(stored / 1e6),
    encode: (date: Date) => date.getTime() * 1e6,
  };`,
};
const ANSWER = `{"data":{"id":9007199254740993,"extra":{"ids":[-12345678901234567890,7],"text":"9007199254740993"},
  "at":1700000000000000001,"ratio":[123456789012345680000,1152921504606846976,1.2345678901234567]}}`;

async function clientWith(scalars) {
  const apis = {
    api: { graphql: 'api.graphql', scalars: { Nanos: './nanos.ts#nanos', ...scalars } },
  };
  const { createApiClient } = await (await generateProject(files, { apis })).load();
  const sent: string[] = [];
  const { url } = await serve((_, response) => json(response, ANSWER));
  const watching = (input, init) => (sent.push(init.body), fetch(input, init));
  return { client: createApiClient({ url, fetch: watching }), sent };
}

test('a scalar of no known type keeps its digits both ways, while floats and adapters get numbers', async () => {
  const { client, sent } = await clientWith({});
  expect(await client.all({ after: 9007199254740995n })).toEqual({
    id: 9007199254740993n,
    extra: { ids: [-12345678901234567890n, 7], text: '9007199254740993' },
    at: new Date(1_700_000_000_000),
    ratio: [1.2345678901234568e20, 2 ** 60, 1.2345678901234567],
  });
  expect(sent[0]).toContain('"after":9007199254740995}');
});

test('a scalar that is listed as a number stays one', async () => {
  const { client } = await clientWith({ Long: 'number' });
  expect((await client.all()).id).toBe(2 ** 53);
});
