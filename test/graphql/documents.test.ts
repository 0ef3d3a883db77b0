import { buildSchema, parse, validate } from 'graphql';
import { describe, expect, test } from 'vitest';
import { generateProject } from '../support/project.js';

const SCHEMA = `scalar JSON
  directive @defer on INLINE_FRAGMENT
  type Query { me: User!, find(sort: JSON): Int }
  type User { id: ID!, name: String, friends(first: Int, after: ID): [User!]! }`;

async function build(files, schema = SCHEMA, more = {}) {
  const apis = { api: { graphql: 'schema.graphql', documents: 'src/*' } };
  const project = await generateProject({ 'schema.graphql': schema, ...files }, { apis, ...more });
  const sent = [];
  const fetch = (_url, { body, headers }) => {
    sent.push({ ...JSON.parse(body), accept: new Headers(headers).get('accept') });
    return Response.json({ data: {} });
  };
  const client = async (options) =>
    (await project.load()).createApiClient({ url: 'http://127.0.0.1/', fetch, ...options });
  return { ...project, sent, client, codes: project.diagnostics.map(({ code }) => code) };
}

describe('where documents are kept', () => {
  const tag = 'gql`query Me { me { id } }`';
  test.each([
    [
      'a.vue',
      `<!-- <script>gql\`{\`</script> -->\n<script src="x" />\n<script>1</script><script setup lang="ts" generic="T extends A<B>">const a = <T>${tag}</script>`,
    ],
    [
      'a.svelte',
      `<script type="application/ld+json">{ "a": "gql\`" }</script>\r\n<script context="module">${tag}</script><p>It's {a}</p>`,
    ],
    ['a.astro', `---\nconst a = ${tag};\nif (!a) return Astro.redirect('/');\n---\n<p>---</p>`],
    ['b.astro', `<p>Hello</p><script>${tag}</script>`],
    ['a.ts', 'export const a = `#graphql\n query Me { me { id } }\n ${other}` as const;'],
  ])('%s', async (name, text) => {
    const { codes, client } = await build({ [`src/${name}`]: text });
    expect([codes, Object.keys(await client())]).toEqual([[], ['me']]);
  });

  test("an error has its place in the component's file", async () => {
    const { diagnostics } = await build({
      'src/a.vue': '<p/>\n<script>\n gql`query Me { you }`</script>',
    });
    expect(diagnostics).toMatchObject([{ at: { path: 'src/a.vue', line: 3, column: 17 } }]);
  });

  test.each([
    [{ 'src/a.ts': 'const a = `query A { me { id } }`', 'src/b.ts': tag }, 1],
    [{ 'src/a.graphql': '# later' }, 1],
    [{ 'src/a.ts': 'export {}', 'src/b.ts': 'export {}' }, 1],
    [{ 'src/a.ts': 'export {}', 'src/b.ts': tag }, 0],
  ])('%j gets %i warnings', async (files, count) => {
    expect((await build(files)).codes).toEqual(Array(count).fill('graphql/no-definitions'));
  });
});

describe("other clients' directives", () => {
  test.each([
    ['query Q($k: ID) { me { id @nonreactive  liked(k: $k) @client } }', 'query Q { me { id } }'],
    [
      'query Q { me { cart @client { ...C } } } fragment C on Cart { size } query L { cart @client }',
      'query Q { me { __typename } }',
    ],
    [
      'query Q($c: [ID!]!) { me @appendNode(connections: $c) { name @required(action: THROW) } }',
      'query Q { me { name } }',
    ],
    [
      'query Q { me { ...F } } fragment F on User @_unmask { name @_required }',
      'query Q { me { ...F } } fragment F on User { name }',
    ],
    [
      `query Q($after: Int) { me { ...F @arguments(n: $after) } you: me { ...F } }
       fragment F on User @refetchable(queryName: "R") @argumentDefinitions(n: { type: "Int", defaultValue: 3 }, after: { type: "ID" }) {
         friends(first: $n, after: $after) @connection(key: "k") { id } }`,
      'query Q($after: Int) { me { ... on User { friends(first: $after) { id } } } you: me { ... on User { friends(first: 3) { id } } } }',
    ],
  ])('%s', async (text, expected) => {
    const { client, sent } = await build({ 'src/a.graphql': text });
    await (await client()).q();
    expect(sent[0].query).toBe(expected);
    expect(validate(buildSchema(SCHEMA), parse(sent[0].query))).toEqual([]);
  });

  test('one that the schema declares is sent', async () => {
    const { client, sent } = await build(
      { 'src/a.graphql': 'query Q { me @required { id } }' },
      `${SCHEMA} directive @required on FIELD`,
    );
    await (await client()).q();
    expect(sent[0].query).toContain('@required');
  });
});

test('variables keep their order, and Accept names the version of @defer', async () => {
  const { client, sent } = await build({
    'src/a.graphql':
      'query Find($sort: JSON) { find(sort: $sort) } query Later { ... @defer { find } }',
  });
  const api = await client({ headers: { accept: 'application/json' } });
  await api.find({ sort: { price: -1, name: 1 } });
  await api.later();
  expect(Object.keys(sent[0].variables.sort)).toEqual(['price', 'name']);
  expect(sent.map(({ accept }) => accept)).toEqual([
    'application/json',
    expect.stringContaining('deferSpec=20220824'),
  ]);
});

test('nested blocks of a wide interface grow with the query', async () => {
  const blocks = Array.from({ length: 30 }, (_, index) => index);
  const schema = `enum Tone { DARK } type Query { blocks: [Block!]! } interface Block { inner: [Block!]! }
    ${blocks.map((n) => `type B${n} implements Block { inner: [Block!]!, own${n}: Tone }`).join('\n')}`;
  const sizeAt = async (depth) => {
    const text = `fragment Own on Block { ${blocks.map((n) => `... on B${n} { own${n} }`).join(' ')} }
      query Page { blocks { ${'...Own inner { '.repeat(depth)} ...Own ${'}'.repeat(depth)} } }`;
    const { codes, files, client } = await build(
      { 'src/a.graphql': text, 'app.sql': 'CREATE TABLE note (id INTEGER PRIMARY KEY);' },
      schema,
      {
        validators: 'zod',
        sql: { files: 'app.sql' },
        repositories: { pages: { page: 'api.Page' } },
      },
    );
    expect([codes, Object.keys(await client())]).toEqual([[], ['page']]);
    return Object.values(files).join('').length;
  };
  expect(await sizeAt(8)).toBeLessThan(2 * (await sizeAt(4)));
});
