import { cpSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, inject, test } from 'vitest';
import { run } from '../package/newcomer.js';
import { repository, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';
import { freshProject } from './fresh-project.js';

const json = JSON.stringify;
const library = {
  strict: true,
  target: 'es2022',
  types: [],
  skipLibCheck: true,
  composite: true,
  rootDir: 'src',
  outDir: 'dist',
};
const tsconfig = (options) =>
  json({ compilerOptions: { ...library, ...options }, include: ['src'] });

/** Exports with inferred types, whose declarations must name Tenon's. */
const inferred = `import type { TenonApp } from './generated/index';
export const list = (app: TenonApp) => app.repositories.notes.list();
export const get = (app: TenonApp) => list(app).get();
export const query = (app: TenonApp) => app.db.noteQueries.selectOpen();
export const queries = (app: TenonApp) => ({ ...app.db.noteQueries });
export const tokens = (app: TenonApp) => app.tokens.notes.get();
`;

const jestTest = `import { expect, test } from '@jest/globals';
import { defineConfig } from 'tenon-codegen';
import { ApiError } from 'tenon-codegen/runtime';
import { generatedFiles, openTestApp } from 'tenon-codegen/testing';
import { createApp } from './generated/index';

test('the cache serves a read', async () => {
  const notes = [{ id: '1', text: 'Bake', done: false }];
  const client = { getNotes: async () => ({ notes }) };
  const app = await openTestApp(createApp, { apis: { notes: client } });
  await app.repositories.notes.list().get();
  client.getNotes = () => Promise.reject(new ApiError('offline', 'No network.'));
  expect(await app.repositories.notes.list().get()).toMatchObject({ data: { notes }, fromCache: true });
  expect(await app.db.transaction(() => app.db.noteQueries.selectOpen().all())).toEqual(notes);
  await app.close();
});

test('the generator runs', async () => {
  const config = defineConfig({ apis: { notes: { graphql: 'schema/notes.graphql' } } });
  expect(Object.keys(await generatedFiles(config))).toContain('generated/index.ts');
}, 60_000);
`;

let root, npx;
beforeAll(() => {
  const tools = [
    'typescript@5.9',
    'jest@30',
    'ts-jest@29',
    'publint',
    '@arethetypeswrong/cli',
    'pnpm@10',
  ];
  const files = {
    'package.json': json({
      name: 'notes',
      private: true,
      jest: { preset: 'ts-jest', roots: ['src'] },
    }),
    'tsconfig.json': tsconfig({ module: 'commonjs', isolatedDeclarations: true }),
  };
  ({ root, npx } = freshProject(files, ...tools));
  // Linked, as installing it may mean compiling it.
  symlinkSync(
    join(repository, 'node_modules/better-sqlite3'),
    join(root, 'node_modules/better-sqlite3'),
  );
});

test.each(['commonjs', 'node16'])('a library with module: %s builds, and runs', (module) => {
  writeFiles(root, { 'tsconfig.json': tsconfig({ module, isolatedDeclarations: true }) });
  expect(npx('tsc')).toBe('');
  const script =
    "require('./dist/open-app').openApp().then(async (app) => console.log(await app.db.noteQueries.selectOpen().all()))";
  expect(run(root, process.execPath, '-e', script)).toBe('[]\n');
});

test("a library's own exports may infer Tenon's types", () => {
  writeFiles(root, {
    'tsconfig.json': tsconfig({ module: 'node16' }),
    'src/inferred.ts': inferred,
  });
  expect(npx('tsc')).toBe('');
});

test('Jest runs tenon-codegen/testing with no setting', () => {
  writeFiles(root, {
    'tsconfig.json': tsconfig({ module: 'commonjs', composite: false }),
    'src/app.test.ts': jestTest,
  });
  expect(JSON.parse(npx('jest', '--json', '--no-cache'))).toMatchObject({
    success: true,
    numPassedTests: 2,
  });
});

test('publint and are-the-types-wrong find nothing', () => {
  expect(npx('publint', 'run', '--strict', inject('tarball'))).not.toMatch(/Errors|Warnings/);
  cpSync(inject('tarball'), join(root, 'tenon.tgz'));
  expect(npx('attw', 'tenon.tgz', '--no-definitely-typed')).toContain('No problems found');
});

test('a pnpm monorepo has two copies of the runtime, and takes its schema from a package', () => {
  const tenon = `file:${inject('tarball')}`;
  const { 'schema/shop.graphql': schema, ...inputs } = shop;
  const manifest = (name, dependencies, rest = {}) =>
    json({ name, type: 'module', dependencies, ...rest });
  const monorepo = scratchFolder(
    {
      'package.json': json({ private: true }),
      'pnpm-workspace.yaml': "packages: ['*']",
      'api/package.json': manifest(
        '@shop/api',
        {},
        { exports: { './schema': './sdl/shop.graphql' } },
      ),
      'api/sdl/shop.graphql': schema,
      ...Object.fromEntries(
        Object.entries(inputs).map(([path, text]) => [
          `data/${path}`,
          text.replace('schema/shop.graphql', '@shop/api/schema'),
        ]),
      ),
      'data/package.json': manifest(
        '@shop/data',
        { 'tenon-codegen': tenon, '@shop/api': 'workspace:*', react: '18' },
        { exports: './dist/index.js' },
      ),
      'data/tsconfig.json': json({
        compilerOptions: { ...library, module: 'nodenext', rootDir: 'generated' },
        include: ['generated'],
      }),
      'web/package.json': manifest('web', {
        'tenon-codegen': tenon,
        '@shop/data': 'workspace:*',
        react: '19',
      }),
      'web/main.js': `import { createShopClient } from '@shop/data';
        import { ApiError } from 'tenon-codegen/runtime';
        const fetch = () => Promise.reject(new TypeError('fetch failed'));
        const error = await createShopClient({ url: 'http://localhost', fetch }).getCakes().catch((thrown) => thrown);
        console.log(error.constructor === ApiError, error instanceof ApiError);`,
    },
    tmpdir(),
  );
  const tool = (name) => join(root, 'node_modules/.bin', name);
  run(monorepo, tool('pnpm'), 'install', '--ignore-scripts', '--no-frozen-lockfile');
  const data = join(monorepo, 'data');
  run(data, 'node_modules/.bin/tenon', 'generate');
  expect(run(data, tool('tsc'))).toBe('');
  expect(run(monorepo, process.execPath, 'web/main.js')).toBe('false true\n');
});
