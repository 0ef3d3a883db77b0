import { join } from 'node:path';
import { expect, test } from 'vitest';
import { buildFolder, repository, scratchFolder } from '../support/project.js';
import { bakery, projectFiles, runStockCli } from './bakery.js';

const prettier = `node ${join(repository, 'node_modules/prettier/bin/prettier.cjs')} --write`;

const project = {
  ...bakery,
  'sql/report.sql': 'Not for Tenon',
  'src/types.ts': '// Replaced, though no header marks it.\n',
  'src/kept.ts': '// Kept.\n',
  'count.cjs': `exports.plugin = (schema, documents) => documents.length + ' documents';`,
  'silent.cjs': `exports.plugin = () => '';`,
  'codegen.ts': `import type { CodegenConfig } from '@graphql-codegen/cli';

const config: CodegenConfig = {
  schema: ['schema.graphql', 'extend type Cake { local: Boolean }'],
  documents: ['src/**/*.{graphql,ts}', '!src/gql/**'],
  ignoreNoDocuments: true,
  importExtension: '.mjs',
  config: { useTypeImports: true },
  hooks: { beforeOneFileWrite: (path, text) => (path.endsWith('.txt') ? text.toUpperCase() : text) },
  generates: {
    'src/gql/': { preset: 'client', presetConfig: { persistedDocuments: true } },
    './src/types.ts': {
      plugins: [{ add: { content: '// Ours' } }, 'typescript-operations', 'typed-document-node'],
      hooks: { afterOneFileWrite: ${JSON.stringify(prettier)} },
    },
    'src/kept.ts': { plugins: ['typescript'], overwrite: false },
    'server/resolvers.ts': { plugins: ['typescript', 'typescript-resolvers'] },
    'docs/count.txt': { plugins: ['count.cjs'] },
    'docs/empty.txt': { plugins: ['./silent.cjs'] },
  },
};
export default config;
`,
};

test('a graphql-codegen config gives the files that its own command gives', async () => {
  const [theirs, ours] = [scratchFolder(project), scratchFolder(project)];
  runStockCli(theirs);
  expect((await buildFolder(ours)).report).toBe('');

  const files = projectFiles(ours);
  expect(files).toEqual(projectFiles(theirs));
  expect(files['src/gql/index.ts']).toContain('./gql.mjs');
  expect(files['src/types.ts']).toContain("kind: 'Document'");
  expect(files['docs/count.txt']).toBe('2 DOCUMENTS');

  // What either wrote is current, with or without a cache.
  expect((await buildFolder(theirs, 'compare')).changes).toEqual([]);
  expect((await buildFolder(ours)).changes).toEqual([]);
});
