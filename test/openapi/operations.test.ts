import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { load as parseYaml } from 'js-yaml';
import { describe, expect, test } from 'vitest';
import { generateProject } from '../support/project.js';
import { load, ref, returning, withSchemas } from './load.js';

const pets = withSchemas(
  { Pet: { properties: { name: { type: 'string' } } }, Audit: { properties: { by: ref('Gone') } } },
  {
    '/pets': {
      get: returning('list_pets', ref('Pet'), { tags: ['pets'] }),
      post: returning('addPet', ref('Pet'), { tags: ['pets'] }),
    },
    '/admin/audit': { get: returning('listAudits', ref('Audit')) },
  },
);

describe('include and exclude', () => {
  test.each([
    [{ include: 'list_pets' }, ['listPets']],
    [{ include: ['listPets', 'POST /pets'] }, ['listPets', 'addPet']],
    [{ include: 'tag:pets', exclude: 'add*' }, ['listPets']],
    [{ exclude: '/admin/**' }, ['listPets', 'addPet']],
  ])(
    '%j leaves out the other operations, their schemas and their errors',
    async (options, methods) => {
      const { ir, codes } = await load({ 'a.json': pets }, options);
      expect(codes).toEqual([]);
      expect(ir.operations.map(({ method }) => method)).toEqual(methods);
      expect(ir.types.map(({ name }) => name)).toEqual(['Pet']);
    },
  );
});

test('names do not depend on the order of the document', async () => {
  const odd = parseYaml(
    readFileSync(new URL('../cases/openapi/names/odd.yaml', import.meta.url), 'utf8'),
  );
  const namesOf = async (document) => {
    const { ir } = await load({ 'a.json': document });
    const methods = ir.operations.map(
      (one) => `${one.route.method} ${one.route.path} ${one.method} ${one.resultType}`,
    );
    return [...methods.sort(), ...ir.types.map(({ name, exportedAs }) => `${name} ${exportedAs}`)];
  };
  const shuffled = (record) => {
    const entries = Object.entries(record);
    return fc.shuffledSubarray(entries, { minLength: entries.length }).map(Object.fromEntries);
  };
  const expected = await namesOf(odd);
  const property = fc.asyncProperty(
    shuffled(odd.paths),
    shuffled(odd.components.schemas),
    async (paths, schemas) => {
      expect(await namesOf(withSchemas(schemas, paths))).toEqual(expected);
    },
  );
  await fc.assert(property, { seed: 4, numRuns: 20 });
});

test('a fingerprint follows the shape of the result, however deep, and not its prose', async () => {
  const fingerprint = async (leaf) => {
    const schemas = {
      A: { properties: { b: ref('B') } },
      B: { properties: { a: ref('A'), leaf } },
    };
    const { ir } = await load({
      'a.json': withSchemas(schemas, { '/a': { get: returning('get', ref('A')) } }),
    });
    return ir.operations[0].fingerprint;
  };
  const plain = await fingerprint({ type: 'string' });
  expect(await fingerprint({ type: 'string', description: 'Words.' })).toBe(plain);
  expect(await fingerprint({ type: 'number' })).not.toBe(plain);
});

test('with no config, each root document in schema/ is an API', async () => {
  const { report, load: importOutput } = await generateProject({
    'schema/bakery.graphql': 'type Query { open: Boolean }',
    'schema/space-news.yml': 'openapi: 3.0.0\npaths: {}',
    'schema/space-news.json': '{"openapi":"3.0.0","paths":{}}',
    'schema/billing/swagger.json': '{ "info": {},\n  "swagger": "2.0", "paths": {} }',
    'schema/billing/part.yaml': 'type: string',
  });
  expect(report).toBe('');
  expect(
    Object.keys(await importOutput())
      .filter((name) => name.endsWith('Client'))
      .sort(),
  ).toEqual(['createBakeryClient', 'createBillingClient', 'createSpaceNewsClient']);
});
