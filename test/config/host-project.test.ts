import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compileErrors } from '../support/compile.js';
import { buildFolder, generateProject, scratchFolder } from '../support/project.js';
import { shop } from '../support/shop.js';

const json = JSON.stringify;
const tsconfig = (compilerOptions, rest = {}) => ({
  'tsconfig.json': json({ compilerOptions, ...rest }),
});
const manifest = (fields) => ({ 'package.json': json(fields) });
const bundler = { module: 'ESNext', moduleResolution: 'Bundler' };

test.each([
  ['nothing', {}, '.js'],
  ['nodenext', tsconfig({ module: 'nodenext' }), '.js'],
  ['a bundler', tsconfig(bundler), ''],
  ['module: preserve', tsconfig({ module: 'preserve' }), ''],
  ['CommonJS', tsconfig({ module: 'commonjs' }), ''],
  [
    'modules that tsc writes for Node',
    { ...tsconfig({ ...bundler, outDir: 'dist' }), ...manifest({ type: 'module' }) },
    '.js',
  ],
  [
    'Jest',
    { ...tsconfig({ module: 'nodenext' }), ...manifest({ devDependencies: { jest: '30' } }) },
    '',
  ],
  [
    "Node's type stripping",
    tsconfig({ module: 'nodenext', allowImportingTsExtensions: true }),
    '.ts',
  ],
  [
    'an optional peer',
    manifest({
      peerDependencies: { expo: '*' },
      peerDependenciesMeta: { expo: { optional: true } },
    }),
    '.js',
  ],
  ['Deno', { 'deno.jsonc': '// Empty.\n{}' }, '.ts'],
  [
    'Expo, not yet installed',
    {
      ...tsconfig({}, { extends: 'expo/tsconfig.base' }),
      ...manifest({ dependencies: { expo: '57' } }),
    },
    '',
  ],
  [
    "a package's base, over a circle",
    {
      'tsconfig.json': '{ "extends": ["./tsconfig", "@acme/config/web"], /* Ours. */ }',
      'node_modules/@acme/config/web.json': json({ extends: './base.json' }),
      'node_modules/@acme/config/base.json': json({ compilerOptions: bundler }),
    },
    '',
  ],
  [
    "Vite's references",
    {
      ...tsconfig(
        {},
        {
          files: [],
          references: [{ path: './tsconfig.node.json' }, { path: './tsconfig.app.json' }],
        },
      ),
      'tsconfig.node.json': json({ compilerOptions: { module: 'nodenext' } }),
      'tsconfig.app.json': json({
        compilerOptions: { ...bundler, allowImportingTsExtensions: true },
      }),
    },
    '',
  ],
  [
    'importExtension',
    { ...tsconfig(bundler), 'codegen.ts': "export default { importExtension: '.js' };" },
    '.js',
  ],
])('imports follow %s', async (_name, files, extension) => {
  const root = scratchFolder({ 'sql/a.sql': 'CREATE TABLE a (id TEXT);', ...files }, tmpdir());
  expect((await buildFolder(root)).files['generated/index.ts']).toContain(
    `'./database/index${extension}'`,
  );
});

test.each([
  ['@shop/api/sdl/shop.graphql', {}],
  ['@shop/api/sdl/*.graphql', {}],
  ['@shop/api/schema', { exports: { './schema': './sdl/shop.graphql' } }],
])("a schema may be a package's file, as %s", async (graphql, fields) => {
  const monorepo = scratchFolder({
    'node_modules/@shop/api/package.json': json(fields),
    'node_modules/@shop/api/sdl/shop.graphql': shop['schema/shop.graphql'],
    'data/queries/cakes.graphql': shop['queries/cakes.graphql'],
  });
  const { report, files } = await buildFolder(join(monorepo, 'data'), 'compile', {
    apis: { shop: { graphql } },
  });
  expect(report).toBe('');
  expect(files['generated/index.ts']).toContain('createShopClient');
});

test('all output compiles under isolatedDeclarations', async () => {
  const options = { declaration: true, isolatedDeclarations: true };
  const { root, report } = await generateProject(
    { ...shop, ...manifest({ type: 'module' }), ...tsconfig({ module: 'nodenext', ...options }) },
    {
      plugins: ['zod', 'tanstack-query', 'msw'],
      sql: { typedKysely: true },
      apis: { shop: { graphql: 'schema/shop.graphql' } },
      models: { Cake: { from: 'shop.Cake' } },
      repositories: { cakes: { list: 'shop.GetCakes' } },
    },
  );
  expect(report).toBe('');
  const cases = join(import.meta.dirname, '../cases/*/*/expected');
  // The runtime is compiled from its source here, and those cases' validators were made without the option.
  const errors = compileErrors(
    [join(root, 'generated'), cases, join(import.meta.dirname, '../../generated')],
    options,
  ).split('\n');
  expect(
    errors.filter((line) => /^[^(]*(generated\/|expected\/(?!.*validators))/.test(line)),
  ).toEqual([]);
});
