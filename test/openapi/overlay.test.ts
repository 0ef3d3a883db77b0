import { expect, test } from 'vitest';
import { load, ref, returning, withSchemas } from './load.js';

const parameters = ['a', 'x1', 'x2', 'b'].map((name) => ({ name, in: 'query' }));
const api = withSchemas(
  { Pet: { required: ['id'], properties: { id: { type: 'string' }, name: { type: 'string' } } } },
  { '/pets': { get: returning('list', ref('Pet'), { parameters }), delete: {} } },
);
const patched = (actions, head = 'overlay: 1.0.0') =>
  load(
    { 'schema/api.json': api, 'fixes.yaml': `${head}\nactions:\n${actions}` },
    { overlay: 'fixes.yaml' },
  );

test('actions merge, append and remove, each seeing those before it', async () => {
  const { ir, codes } = await patched(`
  - target: $.components.schemas.Pet
    update:
      required: [name]
      properties: { id: { type: integer }, mother: { $ref: '#/components/schemas/Pet' } }
  - target: $.paths.*.get.parameters[?search(@.name, '^x')]
    remove: true
  - target: $.paths['/pets'].get.parameters
    update: { name: c, in: query }
  - target: $..parameters[?(@.name == 'c')]
    update: { required: true }
  - target: $.paths['/pets'].delete
    remove: true`);
  expect(codes).toEqual([]);
  expect(ir.types[0].shape.fields).toMatchObject([
    { key: 'id', optional: false, shape: { kind: 'number' } },
    { key: 'name', optional: false },
    { key: 'mother', shape: { name: 'Pet' }, at: { path: 'fixes.yaml' } },
  ]);
  expect(ir.operations).toHaveLength(1);
  expect(ir.operations[0].arguments.fields[0].shape.fields).toMatchObject([
    { key: 'a' },
    { key: 'b' },
    { key: 'c', optional: false },
  ]);
});

test.each([
  ['- { target: $.nothing, remove: true }', 'openapi/unmatched-target'],
  ['- { target: $.paths./pets, remove: true }', 'openapi/invalid-overlay'],
  ['- { target: $.paths, updat: {} }', 'openapi/invalid-overlay'],
  ['- { target: $.paths, update: 1 }', 'openapi/invalid-overlay'],
  ['- { target: $, remove: true }', 'openapi/invalid-overlay'],
  ['- { update: {} }', 'openapi/invalid-overlay'],
  ['- { target: $..id, update: { type: intger } }', 'openapi/invalid'],
])('%s is reported in the overlay', async (action, code) => {
  expect((await patched(action)).diagnostics).toMatchObject([
    { code, at: { path: 'fixes.yaml', line: 3 } },
  ]);
});

test('a file that is no overlay is refused', async () => {
  expect((await patched('  []', 'openapi: 3.1.0')).codes).toEqual(['openapi/invalid-overlay']);
});
