import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { readFiles, repository, writeFiles } from '../support/project.js';
import { install, newcomerProject, run, strictOptions } from './newcomer.js';

const app = `
import { openSqlite } from 'tenon-codegen/node';
import { createApp } from './generated/index.js';

let isOnline = true;
const fetch = async (): Promise<Response> => {
  if (!isOnline) throw new TypeError('fetch failed');
  return Response.json({ data: { cakes: [{ id: '1', name: 'Opéra' }] } });
};
const app = await createApp({
  driver: await openSqlite(':memory:'),
  apis: { shop: { url: 'http://127.0.0.1/graphql', fetch } },
});
await app.repositories.cakes.list().get();
isOnline = false;
const { data, fromCache } = await app.repositories.cakes.list().get();
console.log(data.cakes[0]?.name, fromCache, (await app.db.cakeQueries.selectAll().all()).length);
await app.close();
`;

let root;
beforeAll(() => {
  root = newcomerProject({ 'app.ts': app });
  const tarball = run(repository, 'npm', 'pack', '--silent', '--pack-destination', root).trim();
  install(root, `./${tarball}`, 'typescript@7', 'tsx');
  run(root, 'npx', '--no', 'tenon', 'generate');
});

test('generating needs no native build', () => {
  expect(existsSync(join(root, 'node_modules/better-sqlite3'))).toBe(false);
  expect(Object.keys(readFiles(join(root, 'generated')))).toContain('index.ts');
});

test('PostgreSQL says which optional packages to install', () => {
  writeFiles(root, { 'server.config.mjs': "export default { sql: { dialect: 'postgres' } };" });
  const words = ['node_modules/.bin/tenon', 'generate', '--config', 'server.config.mjs'];
  const { status, stderr } = spawnSync(process.execPath, words, { cwd: root, encoding: 'utf8' });
  expect(stderr).toContain('npm install --save-dev @electric-sql/pglite libpg-query');
  expect(status).toBe(1);
});

describe.each(['5.9', '6', '7'])('on TypeScript %s', (version) => {
  let tsc;
  // Imports end as a tsconfig calls for, and later tests generate again.
  afterAll(() => rmSync(join(root, 'tsconfig.json')));
  beforeAll(() => {
    // The optional peers that the plugins' output imports.
    if (!existsSync(join(root, 'node_modules/msw')))
      install(root, 'msw@2', '@tanstack/query-core@5');
    const folder = newcomerProject();
    install(folder, `typescript@${version}`);
    tsc = join(folder, 'node_modules/.bin/tsc');
    // Every case's output too, which then meets the packed declarations in place of the source.
    cpSync(join(repository, 'test/cases'), join(root, 'cases'), { recursive: true });
    cpSync(join(repository, 'generated'), join(root, 'desserts'), { recursive: true });
  });

  test.each([
    ['nodenext', 'nodenext'],
    ['bundler', 'preserve'],
  ])('the output compiles with %s resolution', (moduleResolution, module) => {
    const compilerOptions = { ...strictOptions, moduleResolution, module };
    const include = ['*.ts', 'generated', 'desserts', 'cases/*/*/expected'];
    writeFiles(root, { 'tsconfig.json': JSON.stringify({ compilerOptions, include }) });
    expect(run(root, tsc)).toBe('');
  });
});

test('on Node 24 the command writes the same output, which runs on node:sqlite', () => {
  const folder = newcomerProject();
  install(folder, 'node@24');
  const node = join(folder, 'node_modules/.bin/node');
  expect(run(root, node, '--version')).toMatch(/^v24\./);
  const before = readFiles(join(root, 'generated'));
  rmSync(join(root, 'generated'), { recursive: true });
  run(root, node, 'node_modules/.bin/tenon', 'generate');
  expect(readFiles(join(root, 'generated'))).toEqual(before);
  expect(run(root, node, '--import', 'tsx', 'app.ts')).toBe('Opéra true 1\n');
});

test('the output runs on better-sqlite3', () => {
  // Linked, as installing it may mean compiling it.
  const driver = 'node_modules/better-sqlite3';
  symlinkSync(join(repository, driver), join(root, driver));
  expect(run(root, 'npx', '--no', 'tsx', 'app.ts')).toBe('Opéra true 1\n');
});
