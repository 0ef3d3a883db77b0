import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from '../support/project.js';
import { generateCapped, generateCappedIn, nested, times } from './capped.js';

async function expectRefusal(run, pattern) {
  const { status, output } = await run;
  expect(output).toMatch(pattern);
  expect(output).not.toMatch(/call stack|bug in Tenon/);
  expect(status).toBe(1);
}

async function expectSuccess(run) {
  const { status, output } = await run;
  expect(status, output.slice(0, 500)).toBe(0);
}

test('refuses a file of more than 128 MB', () => {
  const root = scratchFolder({ 'sql/dump.sql': '' });
  truncateSync(join(root, 'sql/dump.sql'), 128 * 2 ** 20 + 1);
  return expectRefusal(generateCappedIn(root), /input\/unreadable.*dump.sql.*128 MB/);
});

test.each([
  'await new Promise(() => setInterval(() => {}, 1000));',
  'while (true);',
  'await 0; for (;;);',
])('refuses a config with `%s` after 60 seconds, by a clock that runs fast', (hang) => {
  const root = scratchFolder({
    'codegen.ts': `${hang}\nexport default {};`,
    'clock.cjs': `const { now } = Date; Date.now = () => ${Date.now()} + (now() - ${Date.now()}) * 40;`,
  });
  const run = generateCappedIn(root, 30, ['--require', join(root, 'clock.cjs')]);
  return expectRefusal(run, /config\/threw.*limit of 60 seconds/);
});

test('refuses a chain that no other limit catches, here of 3,000 schemas that lead to a model', () => {
  const count = 3000;
  const each = (entry) => Object.fromEntries(times(count, entry));
  const ref = (n) => ({ $ref: `#/components/schemas/T${n % count}` });
  const content = { 'application/json': { schema: ref(0) } };
  const document = {
    openapi: '3.0.3',
    info: { title: 'A', version: '1' },
    paths: {
      '/': { get: { operationId: 'get', responses: { 200: { description: '', content } } } },
    },
    components: {
      schemas: each((n) => [`T${n}`, { properties: { id: { type: 'string' }, next: ref(n + 1) } }]),
    },
  };
  const config = {
    apis: { api: { openapi: 'api.json' } },
    models: { Last: { from: `api.T${count - 1}`, table: 'last' } },
    repositories: { all: { get: 'api.get' } },
  };
  const files = {
    'api.json': JSON.stringify(document),
    'sql/last.sql': 'CREATE TABLE last (id TEXT PRIMARY KEY);',
  };
  return expectRefusal(generateCapped(files, config), /input\/too-deep/);
});

describe('GraphQL', () => {
  const SCHEMA =
    'type Note { id: ID!, a: Note, b: Note }\ntype Query { note(at: Json): Note }\nscalar Json\n';
  const generate = (documents, schema = '') =>
    generateCapped(
      { 'api.graphql': SCHEMA + schema, 'queries/all.graphql': documents },
      { apis: { api: { graphql: 'api.graphql' } } },
    );
  const chain = (length, last = 'id') =>
    `query Q { note { ...F0 } }\n${times(length, (n) => `fragment F${n} on Note { id ${n + 1 < length ? `...F${n + 1}` : last} }`).join('\n')}`;
  const screen = (name, count) =>
    `query ${name} { note { ${times(count, (n) => `...${name}Part${n}`).join(' ')} } }\n` +
    times(count, (n) => `fragment ${name}Part${n} on Note { id a { id } b { id } }`).join('\n');
  const deepList = (depth) => `extend type Query { deep: ${nested(depth, '[', 'Int', ']')} }`;

  test.each([
    ['300 queries of 20 fragments', times(300, (n) => screen(`S${n}x`, 20)).join('\n')],
    ['a chain of 250 fragments', chain(250)],
    ['a list type 249 deep', 'query Q { deep }', deepList(249)],
    [
      'a chain of 3,000 input types',
      'query Q($i: I0) { find(i: $i) }',
      `extend type Query { find(i: I0): Int }\n${times(3000, (n) => `input I${n} { next: I${(n + 1) % 3000} }`).join('\n')}`,
    ],
  ])('takes %s', (_, documents, schema?) => expectSuccess(generate(documents, schema)));

  test.each([
    ['a chain of 251 fragments', /chain of more than 250[^]*all.graphql:2:10/, chain(251)],
    ['a circle of 5,000 fragments', /chain of more than 250/, chain(5000, '...F0')],
    ['a list type 2,000 deep', /250 levels[^]*api.graphql:4/, 'query Q { deep }', deepList(2000)],
    [
      'a value 100,000 deep',
      /250 levels/,
      `query Q { note(at: ${nested(1e5, '[', '1', ']')}) { id } }`,
    ],
    [
      '101 levels of fields',
      /100 levels/,
      `query Q { note ${nested(101, '{ a ', '{ id }', '}')} }`,
    ],
    [
      'fragments that double 40 times',
      /200000 fields/,
      `query Q { note { ...F0 } }\nfragment F40 on Note { id }\n${times(40, (n) => `fragment F${n} on Note { a { ...F${n + 1} } b { ...F${n + 1} } }`).join('\n')}`,
    ],
    ['1,500 fragments side by side', /`Wide`.*500,000 comparisons/, screen('Wide', 1500)],
  ])('refuses %s', (_, pattern, documents, schema?) =>
    expectRefusal(generate(documents, schema), pattern),
  );

  test('refuses an introspection result that is 5,000 deep', () => {
    const type = nested(5000, '{"kind":"LIST","ofType":', '{"kind":"SCALAR","name":"Int"}', '}');
    const text = `{"__schema":{"queryType":{"name":"Query"},"types":[{"kind":"OBJECT","name":"Query","fields":[{"name":"a","args":[],"type":${type}}]}]}}`;
    const config = { apis: { api: { graphql: 'api.json' } } };
    return expectRefusal(generateCapped({ 'api.json': text }, config), /250 levels/);
  });
});

describe('SQL', () => {
  const generate = (dialect, text, seconds?) =>
    generateCapped(
      { 'sql/day.sql': `CREATE TABLE day (n INTEGER NOT NULL);\n${text};\n` },
      { sql: { dialect } },
      seconds,
    );
  const union = (count) => times(count, (n) => `SELECT ${n} AS n`).join(' UNION ALL ');
  const sum = (count) => `SELECT ${times(count, () => 'n').join(' + ')} AS n FROM day`;
  const labelled = (...statements) =>
    statements.map((sql, n) => `-- name: q${n}\n${sql}`).join(';\n');
  const days = (end, value = 'n') =>
    `INSERT INTO day WITH RECURSIVE days (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM days ${end}) SELECT ${value} FROM days`;

  test.each(['sqlite', 'postgres'])('%s takes statements at the limits', (dialect) =>
    expectSuccess(
      generate(
        dialect,
        `${days('WHERE n < 100000')};\n${labelled(
          union(500),
          sum(500),
          `SELECT ${nested(64, '(', 'n', ')')} AS n FROM day`,
          `SELECT ${nested(64, 'abs(', 'n', ')')} AS n FROM day`,
          `SELECT ${nested(64, 'CASE WHEN n > 0 THEN ', 'n', ' END')} AS n FROM day`,
          `SELECT ${nested(dialect === 'sqlite' ? 40 : 64, '(SELECT ', '1', ')')} AS n`,
          `SELECT n FROM ${nested(63, '(SELECT n FROM ', 'day', ') AS t')}`,
          `SELECT n FROM day WHERE n IN (${times(5000, (n) => -n).join(', ')})`,
        )}`,
      ),
    ),
  );

  test.each([
    [
      'sqlite',
      'deep parentheses',
      labelled(`SELECT ${nested(1e5, '(', '1', ')')}`),
      /64 levels[^]*day.sql:3:72/,
    ],
    ['sqlite', 'a long union', labelled(union(501)), /too many terms/],
    ['sqlite', 'a long sum', labelled(sum(5000)), /maximum depth 1000/],
    [
      'sqlite',
      'an endless seed',
      days(''),
      /limit of (100 million steps|15 seconds)[^]*day.sql:2:1/,
    ],
    ['sqlite', 'a seed of endless blobs', days('', 'zeroblob(1e6)'), /512 MB[^]*day.sql:2:1/],
    ['postgres', 'a long union', labelled(union(1000)), /500 levels[^]*day.sql:3/],
    ['postgres', 'a long sum', labelled(sum(5000)), /500 levels/],
    ['postgres', 'an endless seed', days(''), /15 seconds[^]*day.sql:2:1/],
  ])('%s refuses %s', (dialect, _, text, pattern) =>
    expectRefusal(generate(dialect, text, 100), pattern),
  );

  test('a migration that is too deep is refused, not left out', () => {
    const files = {
      'db/1_a.sql': `CREATE TABLE day (n INTEGER);\nINSERT INTO day VALUES (${nested(99, '(', '1', ')')});`,
    };
    return expectRefusal(
      generateCapped(files, { sql: { migrations: 'db/*.sql' } }),
      /64 levels[^]*1_a.sql:2/,
    );
  });
});

describe('OpenAPI', () => {
  const HEAD = 'openapi: 3.0.3\ninfo: { title: A, version: "1" }\npaths: {}\n';
  const generate = (text, files = {}) =>
    generateCapped(
      { 'api.yaml': HEAD + text, ...files },
      { apis: { api: { openapi: 'api.yaml' } } },
    );
  const schemas = (count, schema) =>
    `components:\n  schemas:\n    S${count}: { type: object }\n${times(count, (n) => `    S${n}: ${schema(`{ $ref: '#/components/schemas/S${n + 1}' }`)}`).join('\n')}`;

  const holding = (name) => ({ required: [name], properties: { [name]: { type: 'string' } } });

  test('takes 3,000 schemas that each have the next as a property', () =>
    expectSuccess(generate(schemas(3000, (next) => `{ properties: { next: ${next} } }`))));

  test.each([
    [
      'aliases that double 40 times',
      `x-0: &a0 [1]\n${times(40, (n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n')}`,
      /1,000,000/,
    ],
    ['lists 100,000 deep', `x-deep: ${nested(1e5, '[', '', ']')}`, /256/],
    [
      'a chain of 3,000 `allOf`',
      schemas(3000, (next) => `{ allOf: [${next}, { required: [a], properties: { a: {} } }] }`),
      /openapi\/limit/,
    ],
    [
      'five unions of seven that are joined',
      schemas(1, () =>
        JSON.stringify({
          allOf: times(5, (n) => ({ oneOf: times(7, (m) => holding(`p${n}${m}`)) })),
        }),
      ),
      /10,000 combinations/,
    ],
    [
      'schemas that each merge 1,000 into every member of a union',
      schemas(4, () =>
        JSON.stringify({
          allOf: times(1000, () => ({ required: ['a'] })),
          oneOf: times(300, (n) => holding(`p${n}`)),
        }),
      ),
      /1,000,000 schemas/,
    ],
  ])('refuses %s', (_, text, pattern) => expectRefusal(generate(text), pattern));

  const referring = (paths) =>
    `components:\n  schemas:\n${paths.map((path, n) => `    S${n}: { $ref: ${path} }`).join('\n')}`;

  test.each([
    ['two files of 50 million characters', 2, `${' '.repeat(5e7)}{}`, /100,000,000 characters/],
    ['50,001 files', 50_000, '{}', /50,000 files/],
    ['a file of JSON that is 100,000 deep', 1, nested(1e5, '[', '', ']'), /256 levels/],
  ])('refuses %s', (_, count, text, pattern) => {
    const paths = times(count, (n) => `s${n}.json`);
    const files = Object.fromEntries(paths.map((path) => [path, text]));
    return expectRefusal(generate(referring(paths), files), pattern);
  });
});
