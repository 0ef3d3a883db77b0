import { expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { ref, returning, withSchemas } from './load.js';

const BIG = '9007199254740993';
const int64 = { type: 'integer', format: 'int64' };
const description = withSchemas(
  {
    Pet: {
      required: ['kind'],
      properties: { kind: { type: 'string' } },
      discriminator: { propertyName: 'kind' },
    },
    Cat: { allOf: [ref('Pet'), { properties: { chip: int64 } }] },
    Lion: { allOf: [ref('Cat'), { properties: { pride: int64 } }] },
    Fish: { allOf: [ref('Pet'), { properties: { chip: { type: 'number' } } }] },
  },
  {
    '/pet': { get: returning('getPet', ref('Pet')) },
    '/any': {
      get: returning('getAny', {
        anyOf: [{ properties: { a: int64 } }, { properties: { b: int64 } }],
      }),
    },
  },
);

/** Gives a function that makes a client whose every answer is the given text. */
async function clientFor(int64) {
  const files = { 'api.json': JSON.stringify(description) };
  const project = await generateProject(files, { apis: { zoo: { openapi: 'api.json', int64 } } });
  const { createZooClient } = await project.load();
  const headers = { 'content-type': 'application/json' };
  return (body) =>
    createZooClient({ url: 'http://zoo.test', fetch: async () => new Response(body, { headers }) });
}

test("a subtype's int64 is not rounded in a result that is typed as its base", async () => {
  const answering = await clientFor('number');
  await expect(answering(`{"kind":"Lion","pride":${BIG}}`).getPet()).rejects.toMatchObject({
    kind: 'decode',
    path: ['pride'],
  });
});

test('subtypes, and every member of an anyOf, get their bigints', async () => {
  const answering = await clientFor('bigint');
  expect(await answering(`{"kind":"Lion","chip":1,"pride":${BIG}}`).getPet()).toEqual({
    kind: 'Lion',
    chip: 1n,
    pride: BigInt(BIG),
  });
  expect(await answering('{"kind":"Fish","chip":1}').getPet()).toEqual({ kind: 'Fish', chip: 1 });
  expect(await answering(`{"a":1,"b":${BIG}}`).getAny()).toEqual({ a: 1n, b: BigInt(BIG) });
});
