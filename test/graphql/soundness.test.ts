import fc from 'fast-check';
import {
  buildSchema,
  executeSync,
  getNamedType,
  getNullableType,
  isCompositeType,
  isEnumType,
  isListType,
  isNonNullType,
  doTypesOverlap,
  parse,
  validate,
  specifiedRules,
  NoUnusedFragmentsRule,
} from 'graphql';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { generateProject, writeFiles } from '../support/project.js';

const SDL = `
  interface Node { id: ID! }
  interface Pet implements Node { id: ID! friend: Node }
  type Cat implements Pet & Node { id: ID! friend: Cat! mood: Mood lives: [Int]! }
  type Dog implements Pet & Node { id: ID! friend: Node owner: Person }
  type Person implements Node { id: ID! pets: [Pet!] finds: [[Any]] }
  union Any = Cat | Person
  enum Mood { CALM WILD }
  type Query { node: Node any: Any! pet: Pet me: Person! }
`;
const schema = buildSchema(SDL);
const composites = Object.values(schema.getTypeMap()).filter(
  (type) => isCompositeType(type) && !type.name.startsWith('__'),
);
const RULES = specifiedRules.filter((rule) => rule !== NoUnusedFragmentsRule);

function randomOperation(name: string, pick) {
  const fragments = [];
  const condition = () =>
    pick(['', '', '', '@include(if: $a)', '@skip(if: $a)', '@include(if: $b)', '@skip(if: true)']);
  const selections = (type, depth) =>
    `{ ${Array.from({ length: pick([1, 2, 3]) }, () => selection(type, depth)).join(' ')} }`;
  function selection(type, depth) {
    const kind = depth === 0 ? 'field' : pick(['field', 'field', 'inline', 'spread']);
    if (kind !== 'field') {
      const on = pick(composites.filter((other) => doTypesOverlap(schema, type, other)));
      const body = selections(on, depth - 1);
      if (kind === 'inline') return `... on ${on.name} ${condition()} ${body}`;
      const fragment = `${name}Part${fragments.length}`;
      fragments.push(`fragment ${fragment} on ${on.name} ${body}`);
      return `...${fragment} ${condition()}`;
    }
    const fields = Object.values(type.getFields?.() ?? {}).filter(
      (field) => depth > 0 || !isCompositeType(getNamedType(field.type)),
    );
    const field = pick([...fields, ...fields, { name: '__typename' }]);
    const inner = getNamedType(field.type);
    const alias = pick(['', '', `my${field.name}: `]);
    return `${alias}${field.name} ${condition()} ${isCompositeType(inner) ? selections(inner, depth - 1) : ''}`;
  }
  const body = selections(schema.getQueryType(), 4);
  return `query ${name}($a: Boolean!, $b: Boolean!) { ... @include(if: $a) @skip(if: $b) { __typename } ... ${body} } ${fragments.join(' ')}`;
}

function randomValue(type, pick) {
  if (!isNonNullType(type) && pick([true, false, false, false])) return null;
  const bare = getNullableType(type);
  if (isListType(bare)) return [1, 2].map(() => randomValue(bare.ofType, pick));
  if (isEnumType(bare)) return pick(bare.getValues()).value;
  return isCompositeType(bare) ? {} : 1;
}

test('every answer to a random operation fits its type, and the type has all of its keys', async () => {
  const numbers = fc.sample(fc.infiniteStream(fc.noBias(fc.nat(9999))), { seed: 4, numRuns: 1 })[0];
  const pick = (items) => items[numbers.next().value % items.length];
  const operations = Array.from({ length: 400 }, (_, at) => [
    `Op${at}`,
    randomOperation(`Op${at}`, pick),
  ]).filter(([, text]) => validate(schema, parse(text), RULES).length === 0);
  expect(operations.length).toBeGreaterThan(250);
  const { root, report, load } = await generateProject(
    { 'schema.graphql': SDL, 'queries/all.graphql': operations.map(([, text]) => text).join('\n') },
    { apis: { pets: { graphql: 'schema.graphql' } } },
  );
  expect(report).toBe('');

  const api = await load('generated/apis/pets/index.ts');
  const checks = operations.flatMap(([name]) =>
    [0, 1, 2, 3].map((round) => {
      const { data, errors } = executeSync({
        schema,
        document: parse(api[`${name}Document`].loc.source.body),
        variableValues: { a: round % 2 === 0, b: round > 1 },
        fieldResolver: (_source, _arguments, _context, { returnType }) =>
          randomValue(returnType, pick),
        typeResolver: (_value, _context, _info, type) => pick(schema.getPossibleTypes(type)).name,
      });
      expect(errors).toBeUndefined();
      // As a literal, it may have no key that the type lacks.
      return `(${JSON.stringify(data)}) satisfies api.${name}Query;`;
    }),
  );
  writeFiles(root, {
    'answers.ts': `import type * as api from './generated/apis/pets/index.js';\n${checks.join('\n')}`,
  });
  expect(compileErrors([join(root, 'answers.ts')]).slice(0, 3000)).toBe('');
});
