import { describe, expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { load, ref, returning, times, withSchemas } from './load.js';
import { useServer } from './server.js';

const server = useServer();
const HEAD = 'openapi: 3.1.0\npaths: {}\n';
const chain = (count, link, last) =>
  Object.fromEntries([...times(count, (n) => [`S${n}`, link(`S${n + 1}`)]), [`S${count}`, last]]);

test('a URL is never fetched, wherever it stands', async () => {
  const remote = { $ref: `${server.url}/pet.json` };
  const example = { externalValue: `${server.url}/example.json` };
  const inSchema = withSchemas({ Pet: remote });
  const inHeader = withSchemas(
    {},
    { '/a': { get: { responses: { 200: { headers: { a: remote } } } } } },
  );
  const inExample = { ...withSchemas({}), components: { examples: { example } } };
  expect((await load({ 'a.json': inSchema })).codes).toEqual(['openapi/remote-ref']);
  expect((await load({ 'a.json': inHeader }, { pathTypes: true })).pathTypes).toBeUndefined();
  expect((await load({ 'a.json': inExample }, { pathTypes: true })).codes).toEqual([]);
  const { diagnostics } = await generateProject({}, { apis: { a: { openapi: remote.$ref } } });
  expect(diagnostics.map(({ code }) => code)).toEqual(['openapi/remote-ref']);
  expect(server.requests).toEqual([]);
});

describe('limits', () => {
  const laughs = times(30, (n) => `x-${n + 1}: &a${n + 1} [${times(9, () => `*a${n}`)}]`);
  const stacked = times(300, (n) => `x-${n + 1}: &a${n + 1} [*a${n}]`);
  const choice = (n) => ({ oneOf: times(4, (m) => ({ properties: { [`p${n}`]: { const: m } } })) });

  test.each(
    [
      ['aliases that multiply', 'a.yaml', `${HEAD}x-0: &a0 [1]\n${laughs.join('\n')}`, /aliases/],
      ['aliases that nest', 'a.yaml', `${HEAD}x-0: &a0 [1]\n${stacked.join('\n')}`, /256 levels/],
      ['deep YAML', 'a.yaml', `${HEAD}x-deep: ${'['.repeat(100_000)}`, /256 levels/],
      ['deep JSON', 'a.json', '{"a":'.repeat(100_000), /256 levels/],
      ['a huge file', 'a.yaml', '#'.repeat(100_000_001), /100,000,000 characters/],
      [
        'a long chain of allOf',
        'a.json',
        withSchemas({ ...chain(5000, (next) => ({ allOf: [ref(next)] }), {}), Last: ref('S0') }),
        /256 levels/,
      ],
      [
        'unions that multiply',
        'a.json',
        withSchemas({ A: { allOf: times(20, choice) } }),
        /combinations/,
      ],
    ].map(([name, path, content, message]) => ({ name, path, content, message })),
  )('$name is refused with a place', async ({ path, content, message }) => {
    const { ir, diagnostics } = await load({ [path]: content });
    expect(ir).toBeUndefined();
    expect(diagnostics).toEqual([
      expect.objectContaining({ code: 'openapi/limit', message: expect.stringMatching(message) }),
    ]);
  });

  test('a schema nested up to the limit generates', async () => {
    let schema = { type: 'integer' };
    for (let level = 0; level < 245; level++) schema = { type: 'array', items: schema };
    const document = withSchemas(
      { Deep: schema },
      { '/a': { get: returning('get', ref('Deep')) } },
    );
    const { report, files } = await generateProject({ 'schema/a.json': JSON.stringify(document) });
    expect(report).toBe('');
    expect(files['generated/apis/a/schemas.ts']).toContain(`number${'[]'.repeat(245)};`);
  });

  test('thousands of files that refer to each other in a ring', async () => {
    const files = times(3000, (n) => [
      `s${n}.json`,
      { properties: { next: { $ref: `s${(n + 1) % 3000}.json` } } },
    ]);
    const root = withSchemas({}, { '/a': { get: returning('get', { $ref: 's0.json' }) } });
    const { ir, codes } = await load({ 'a.json': root, ...Object.fromEntries(files) });
    expect([ir.types.length, codes]).toEqual([3000, []]);
  });

  test('merges that double at each level give output that does not', async () => {
    const extend = (next) => ({ allOf: [ref(next), { properties: { more: { type: 'string' } } }] });
    const schemas = chain(40, (next) => ({ properties: { a: extend(next), b: extend(next) } }), {});
    const { ir } = await load({ 'a.json': withSchemas(schemas) });
    expect(JSON.stringify(ir).length).toBeLessThan(3_000_000);
  });
});

test.each([
  ['an alias that holds itself', `${HEAD}x-a: &a { b: *a }`, 'syntax', 3, 14],
  ['an unknown alias', `${HEAD}x-a: *nope`, 'syntax', 3, 6],
  ['a second document', `${HEAD}---\nb: 1`, 'syntax', 4, 1],
  ['a tab', `${HEAD}info:\n\ttitle: a`, 'syntax', 4, 1],
  [
    'an error after a bracket at the margin',
    `${HEAD}tags: [\n]\ncomponents: { schemas: 7 }`,
    'invalid',
    5,
    24,
  ],
  ['an empty file', '', 'version', 1, 1],
  ['a web page', '<!DOCTYPE html><p>Not found</p>', 'version', 1, 1],
  ['version 1.2', 'swagger: "1.2"', 'version', 1, 11],
  ['a list of paths', 'openapi: 3.0.0\npaths: [a]', 'invalid', 2, 1],
  [
    'a response that is text',
    'openapi: 3.0.0\npaths: { /a: { get: { responses: { 200: OK } } } }',
    'invalid',
    2,
    41,
  ],
  [
    'one name for `required`',
    `${HEAD}components: { schemas: { A: { type: object, required: id } } }`,
    'invalid',
    3,
    55,
  ],
  ['no paths', 'openapi: 3.0.0\ninfo: {}', 'invalid', 1, 1],
  [
    'a path that is itself',
    'openapi: 3.0.0\npaths:\n  /a: { $ref: "#/paths/~1a" }',
    'circular-ref',
    3,
    16,
  ],
  [
    'a reference to a prototype',
    `${HEAD}components: { schemas: { A: { $ref: '#/constructor' } } }`,
    'broken-ref',
    3,
    38,
  ],
])('%s is a placed error', async (_name, text, code, line, column) => {
  const { ir, diagnostics } = await load({ 'a.yaml': text });
  expect(ir).toBeUndefined();
  expect(diagnostics).toMatchObject([
    { code: `openapi/${code}`, at: { path: 'a.yaml', line, column } },
  ]);
});
