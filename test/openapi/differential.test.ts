import fc from 'fast-check';
import { join } from 'node:path';
import openapiTS, { astToString } from 'openapi-typescript';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject, writeFiles } from '../support/project.js';
import { ref, times, withSchemas } from './load.js';

const COUNT = 150;

/** Schemas of the kinds on which both tools mean the same. They refer to `earlier` ones. */
function schemas(version, earlier) {
  const orNull = (schema) =>
    version === '3.0.3'
      ? { ...schema, nullable: true }
      : { ...schema, type: [schema.type, 'null'] };
  const maybeNull = (typed) => fc.oneof({ weight: 3, arbitrary: typed }, typed.map(orNull));
  const objectOf = (value, keys) =>
    fc
      .tuple(fc.dictionary(fc.constantFrom(...keys), value, { minKeys: 1 }), fc.subarray(keys))
      .map(([properties, required]) => ({
        type: 'object',
        properties: { ...properties },
        required: required.filter((key) => key in properties),
      }));
  const leaves = [
    maybeNull(fc.constantFrom('string', 'integer', 'number', 'boolean').map((type) => ({ type }))),
    fc
      .subarray(['a', "b'", 'c d'], { minLength: 1 })
      .map((values) => ({ type: 'string', enum: values })),
    fc.subarray([-1, 0, 2], { minLength: 1 }).map((values) => ({ type: 'integer', enum: values })),
    fc.constantFrom('x', 7, true).map((value) => ({ const: value })),
    fc.constant({ type: 'string', format: 'date-time' }),
    ...(earlier === 0 ? [] : [fc.nat(earlier - 1).map((index) => ref(`S${index}`))]),
  ];
  return fc.letrec((tie) => {
    const inner = tie('schema');
    const members = fc.array(inner, { minLength: 2, maxLength: 3 });
    return {
      schema: fc.oneof(
        { maxDepth: 3 },
        fc.oneof(...leaves),
        maybeNull(inner.map((items) => ({ type: 'array', items }))),
        maybeNull(objectOf(inner, ['id', 'name', 'two words'])),
        inner.map((additionalProperties) => ({ type: 'object', additionalProperties })),
        members.map((oneOf) => ({ oneOf })),
        members.map((anyOf) => ({ anyOf })),
        fc
          .tuple(objectOf(inner, ['a', 'b']), objectOf(inner, ['c', 'd']))
          .map((allOf) => ({ allOf })),
        fc
          .tuple(objectOf(inner, ['a']), objectOf(inner, ['b']), objectOf(inner, ['c']))
          .map(([shared, ...oneOf]) => ({ allOf: [shared, { oneOf }] })),
      ),
    };
  }).schema;
}

test.each(['3.0.3', '3.1.0'])(
  "in %s, schemas get the same types as openapi-typescript's",
  async (openapi) => {
    const listed = times(COUNT, (n) => [
      `S${n}`,
      fc.sample(schemas(openapi, Math.min(n, 20)), { seed: n, numRuns: 1 })[0],
    ]);
    const tree = {
      type: 'object',
      properties: { children: { type: 'array', items: ref('Tree') } },
    };
    const all = { ...Object.fromEntries(listed), Tree: tree };
    const text = JSON.stringify({
      ...withSchemas(all),
      openapi,
      info: { title: 'Random', version: '1' },
    });
    const { root, report } = await generateProject({ 'schema/random.json': text });
    expect(report).toBe('');
    const comparisons = Object.keys(all).map(
      (name) =>
        `export const same${name}: Same<Ours.${name}, components['schemas']['${name}']> = true;`,
    );
    writeFiles(root, {
      'theirs.ts': astToString(await openapiTS(text)),
      'compare.ts': `
      import type * as Ours from './generated/apis/random/index.js';
      import type { components } from './theirs.js';
      // Without this, an optional key that one side lacks would go unnoticed.
      type Whole<T> = T extends readonly (infer Item)[] ? Whole<Item>[] : T extends object ? { [K in keyof T]-?: Whole<T[K]> } : T;
      type Mutual<A, B> = [A, B] extends [B, A] ? true : false;
      type Same<A, B> = Mutual<A, B> & Mutual<Whole<A>, Whole<B>>;
      ${comparisons.join('\n')}
    `,
    });
    expect(compileErrors([join(root, 'compare.ts')])).toBe('');
  },
);
