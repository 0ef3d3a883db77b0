import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { expect, onTestFinished, test } from 'vitest';
import { buildFolder, generateProject, scratchFolder } from '../support/project.js';
import { bakery, operations, projectFiles } from './bakery.js';

const configFile = (config) => ({
  'codegen.ts': `export default ${JSON.stringify({ ...operations, ...config }, null, 2)};\n`,
});

test.each([
  [
    'invalid operations',
    {
      'src/cakes.graphql': 'query GetCakes {\n  cakes { sise }\n}',
      'src/more.ts':
        'const a = gql`\n  query A {\n    cakes { size }\n  }\n`;\nconst b = gql`\n  query B {\n    cakes { nmae }\n  }\n`;\nconst c = gql`query C { pies }`;',
    },
  ],
  ['a syntax error', { 'src/cakes.graphql': 'query GetCakes {\n  cakes {}\n}' }],
  [
    'a syntax error in code',
    {
      'src/more.ts': '\nconst a = gql`\n  query A {\n    cakes {}\n  }\n`;',
      'src/cakes.graphql': '',
      ...configFile({ documents: 'src/*.ts' }),
    },
  ],
  ['a repeated name', { 'src/other.graphql': '\nquery GetCakes { cakes { name } }' }],
  ['an unknown type', { 'schema.graphql': 'type Query {\n  cakes: [Cake!]!\n}' }],
  ['a missing schema', configFile({ schema: 'api.graphql' })],
  ['no documents', configFile({ documents: 'app/*.graphql' })],
  ['a missing plugin', configFile({ generates: { 'a.ts': { plugins: ['typescript', 'flow'] } } })],
  ['a missing preset', configFile({ generates: { 'a/': { preset: 'import-types' } } })],
  ["a preset's refusal", configFile({ generates: { 'a.ts': { preset: 'client' } } })],
  ['no plugins', configFile({ generates: { 'a.ts': {} } })],
  ['no block', configFile({ generates: undefined })],
  ['a hook of the wrong type', configFile({ hooks: { afterStart: 1 } })],
  ['a mistyped key', configFile({ ignoreNoDocument: true, documents: 'app/*.graphql' })],
])('%s', async (_, files) => {
  const project = { ...bakery, ...configFile({}), ...files };
  const { root, report } = await generateProject(project);
  expect(report).toMatchSnapshot();
  expect(projectFiles(root)).toEqual(project);
});

test('allowPartialOutputs writes what it can, and warns of the rest', async () => {
  const generates = { ...operations.generates, 'a.ts': ['flow'] };
  const { diagnostics, files } = await generateProject(bakery, {
    ...operations,
    generates,
    allowPartialOutputs: true,
  });
  expect(diagnostics).toMatchObject([{ severity: 'warning', code: 'generates/missing-plugin' }]);
  expect(Object.keys(files)).toEqual(['src/types.ts']);
});

test('without the package, it says what to install', async () => {
  const { report } = await buildFolder(scratchFolder({ ...bakery, ...configFile({}) }, tmpdir()));
  expect(report).toContain('generates/missing-cli');
  expect(report).toContain('npm install --save-dev @graphql-codegen/cli@7');
});

test('a server that refuses and quotes the credentials does not get them printed', async () => {
  const server = createServer(({ url, headers }, response) => {
    const message = `Refused ${headers['x-tenant']} at ${url}`;
    response.writeHead(401, { 'content-type': 'application/json' });
    response.end(JSON.stringify({ errors: [{ message }] }));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${server.address().port}/graphql?t=hunter-one`;
  const schema = [{ [url]: { headers: { 'x-tenant': 'hunter-two' } } }];
  const { report } = await generateProject({ ...bakery, ...configFile({ schema }) });
  expect(report).toContain('generates/schema');
  expect(report).toContain('Refused');
  expect(report).not.toMatch(/hunter|node_modules/);
});
