import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { readFiles, repository } from '../support/project.js';
import { install, newcomerProject, run } from './newcomer.js';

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

test('the output compiles', () => {
  expect(run(root, 'npx', '--no', 'tsc')).toBe('');
});

test('the output runs', () => {
  // Copied, as installing it may mean compiling it.
  for (const name of ['better-sqlite3', 'bindings', 'file-uri-to-path']) {
    cpSync(join(repository, 'node_modules', name), join(root, 'node_modules', name), {
      recursive: true,
    });
  }
  expect(run(root, 'npx', '--no', 'tsx', 'app.ts')).toBe('Opéra true 1\n');
});
