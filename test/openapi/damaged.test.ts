import fc from 'fast-check';
import { load as parseYaml } from 'js-yaml';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject } from '../support/project.js';
import { load, ref, returning, times, withSchemas } from './load.js';

const RUNS = 40;

/** Generates the documents that have no error as one project, and compiles it. */
async function compileSound(documents, options = () => ({})) {
  const sound = [];
  for (const [index, document] of documents.entries()) {
    const { ir, diagnostics } = await load({ 'a.json': document }, options(index));
    expect(ir === undefined).toBe(diagnostics.some(({ severity }) => severity === 'error'));
    if (ir !== undefined) sound.push(index);
  }
  expect(sound.length).toBeGreaterThan(documents.length / 4);
  const files = sound.map((index) => [`${index}.json`, JSON.stringify(documents[index])]);
  const apis = sound.map((index) => [`a${index}`, { openapi: `${index}.json`, ...options(index) }]);
  const config = { validators: 'zod', apis: Object.fromEntries(apis) };
  const project = await generateProject(Object.fromEntries(files), config);
  expect(Object.keys(project.files).length).toBeGreaterThan(sound.length);
  return compileErrors([project.root]);
}

test('a damaged document gives errors or output that compiles, and never throws', async () => {
  const texts = ['wire/shop.yaml', 'swagger/notes.json', 'types/zoo.yaml'].map((path) =>
    readFileSync(new URL(`../cases/openapi/${path}`, import.meta.url), 'utf8'),
  );
  const originals = texts.map((text) => JSON.stringify(parseYaml(text)));
  const slotsOf = (value) =>
    Object.entries(Object(value) === value ? value : {}).flatMap(([key, inner]) => [
      [value, key],
      ...slotsOf(inner),
    ]);
  const junk = fc.constantFrom(
    undefined,
    null,
    true,
    0,
    '',
    '__proto__',
    [],
    [null],
    {},
    { $ref: '#' },
  );
  const damages = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 2 });
  const documents = fc.sample(damages, { seed: 4, numRuns: RUNS }).map((edits, index) => {
    const document = JSON.parse(originals[index % originals.length]);
    const slots = slotsOf(document);
    for (const [place, value] of edits) {
      const [owner, key] = slots[place % slots.length];
      owner[key] = value;
    }
    return document;
  });
  expect(await compileSound(documents)).toBe('');
});

test('any tangle of keywords and references gives types and validators that compile', async () => {
  const names = ['A', 'B', 'C', 'D'];
  const { schema } = fc.letrec((tie) => {
    const inner = tie('schema');
    const some = fc.array(inner, { minLength: 1, maxLength: 2 });
    const keyword = fc.oneof(
      fc.constantFrom(
        { type: 'object' },
        { nullable: true },
        { readOnly: true },
        { writeOnly: true },
        { required: ['a'] },
        { additionalProperties: false },
        { discriminator: { propertyName: 'a' } },
      ),
      {
        weight: 2,
        arbitrary: fc.record({
          properties: fc.record({ a: inner, b: inner }, { requiredKeys: [] }),
        }),
      },
      fc.record({ allOf: some }),
      fc.record({ oneOf: some }),
      fc.record({ items: inner }),
      fc.record({ additionalProperties: inner }),
    );
    const leaves = [
      { type: 'string' },
      { type: 'integer', format: 'int64' },
      { enum: ['A', 'x'] },
      {},
    ];
    return {
      schema: fc.oneof(
        { maxDepth: 4, depthSize: 'large' },
        fc.constantFrom(...leaves, ...names.map(ref)),
        fc.array(keyword, { minLength: 1, maxLength: 3 }).map((all) => Object.assign({}, ...all)),
      ),
    };
  });
  const documents = times(RUNS, (seed) => {
    const schemas = fc.sample(
      schema.filter((one) => !one.$ref),
      { seed, numRuns: names.length },
    );
    const requestBody = { content: { 'application/json': { schema: ref('A') } } };
    const paths = { '/a': { put: returning('put', ref('A'), { requestBody }) } };
    return withSchemas(Object.fromEntries(names.map((name, n) => [name, schemas[n]])), paths);
  });
  expect(
    await compileSound(documents, (index) => ({ int64: index % 2 ? 'bigint' : 'number' })),
  ).toBe('');
});
