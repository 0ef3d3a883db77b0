import { execFile } from 'node:child_process';
import { cpSync, readdirSync, rmSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import {
  buildFolder,
  readFiles,
  repository,
  scratchFolder,
  writeFiles,
} from '../support/project.js';
import { shop } from '../support/shop.js';
import { cliPath, tenon } from '../support/tenon.js';

const cacheOf = (root) => join(root, 'node_modules/.cache/tenon');

/** Builds as a new process would, holds the result against an uncached build, and names what ran. */
async function redone(root) {
  const stages = [];
  const { files, diagnostics } = await new Builder(projectAt(root), 'write', (name) =>
    stages.push(name),
  ).build();
  const uncached = await buildFolder(root, 'compile');
  expect(diagnostics).toEqual(uncached.diagnostics);
  expect(Object.fromEntries(files.map(({ path, text }) => [path, text]))).toEqual(uncached.files);
  expect(readFiles(root)).toMatchObject(uncached.files);
  return stages;
}

test('only what an edit reaches is redone, whatever the times of files say', async () => {
  const root = scratchFolder(shop);
  await redone(root);
  expect(await redone(root)).toEqual([]);

  const { atime, mtime } = statSync(join(root, 'sql/cake.sql'));
  writeFiles(root, { 'sql/cake.sql': shop['sql/cake.sql'].replace('selectAll', 'selectAny') });
  utimesSync(join(root, 'sql/cake.sql'), atime, mtime);
  const stages = await redone(root);
  expect(stages).toContain('sql');
  expect(stages).not.toContain('apis.shop');

  writeFiles(root, { 'queries/ids.graphql': 'query GetIds { cakes { id } }' });
  expect(await redone(root)).not.toContain('sql');
});

test('a damaged cache and edited output end in correct output', async () => {
  const root = scratchFolder(shop);
  await redone(root);
  for (const damage of [
    (text) => text.slice(0, -9),
    (text) => text.replaceAll('Cake', 'Fake') + ' ',
    () => '',
  ]) {
    const entries = Object.entries(readFiles(cacheOf(root)));
    writeFiles(
      cacheOf(root),
      Object.fromEntries(entries.map(([name, text]) => [name, damage(text)])),
    );
    expect(await redone(root)).toContain('sql');
  }
  writeFiles(root, { 'generated/apis/shop/index.ts': '' });
  expect(await redone(root)).toEqual(['apis.shop']);
  rmSync(cacheOf(root), { recursive: true });
  writeFiles(root, { 'node_modules/.cache/tenon': 'a file where the folder should be' });
  expect(await redone(root)).toContain('sql');
});

test("a change to the config's imports, its environment or an adapter is seen", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const root = scratchFolder({
    'codegen.ts': `import { camelCase } from './style.js';
      export default { output: process.env.OUT, sql: { camelCase, types: { Money: './money.ts#money' } } };`,
    'style.ts': 'export const camelCase = false;',
    'money.ts': 'export const money = { decode: Number, encode: Number };',
    'sql/a.sql': 'CREATE TABLE a (unit_price INTEGER AS Money);',
  });
  await redone(root);
  writeFiles(root, { 'style.ts': 'export const camelCase = true;' });
  expect(await redone(root)).toContain('sql');
  vi.stubEnv('OUT', 'elsewhere');
  expect(await redone(root)).toContain('sql');
  writeFiles(root, { 'money.ts': 'export const cash = {};' });
  expect((await buildFolder(root)).report).toContain('config/missing-export');
});

test("another version of Tenon does not trust this one's cache", async () => {
  const other = scratchFolder();
  cpSync(join(repository, 'dist'), join(other, 'dist'), { recursive: true });
  const built = readFiles(join(other, 'dist'));
  const changed = Object.entries(built)
    .filter(([path]) => path.endsWith('.js'))
    .map(([path, text]) => [
      path,
      text.replaceAll(built['build-id.txt'], 'other').replace('. Do not edit.', '. Hands off.'),
    ]);
  writeFiles(join(other, 'dist'), Object.fromEntries(changed));
  const root = scratchFolder(shop);
  await promisify(execFile)(process.execPath, [join(other, 'dist/cli.js'), 'generate'], {
    cwd: root,
  });
  expect(readFiles(root)['generated/index.ts']).toContain('Hands off');
  tenon(root, 'generate');
  expect((await buildFolder(root, 'compare')).changes).toEqual([]);
});

test('runs at once all succeed, and leave correct output and no temporary file', async () => {
  const root = scratchFolder({ ...shop, 'generated/.tenon-99999999-killed.tmp': '' });
  const run = () => promisify(execFile)(process.execPath, [cliPath, 'generate'], { cwd: root });
  await Promise.all([run(), run(), run()]);
  expect((await buildFolder(root, 'compare')).changes).toEqual([]);
  expect(readdirSync(root, { recursive: true }).filter((path) => path.endsWith('.tmp'))).toEqual(
    [],
  );
});

test.each([
  ['changes', { 'sql/cake.sql': shop['sql/cake.sql'].replace('selectAll', 'late') }],
  ['is added', { 'queries/late.graphql': 'query Late { __typename }' }],
  ['is added in a new folder', { 'sql/late/late.sql': 'CREATE TABLE late (id INTEGER);' }],
])('an input that %s during a run is in the output when the run ends', async (_, files) => {
  const root = scratchFolder(shop);
  const edit = () => writeFiles(root, files);
  await new Builder(projectAt(root), 'write', (stage) => stage === 'index.ts' && edit()).build();
  expect((await buildFolder(root, 'compare')).changes).toEqual([]);
});

test('a module that a domain type imports is read once it is written', async () => {
  const root = scratchFolder({
    'api.graphql': 'type User { id: ID!, email: String! } type Query { me: User }',
    'codegen.ts': `export default {
      apis: { api: { graphql: 'api.graphql' } },
      models: { Profile: { from: 'api.User', type: './domain.ts#Profile' } },
    };`,
    'domain.ts': `import type { Contact } from './parts/contact.js';
      export interface Profile extends Contact { id: string }`,
  });
  await buildFolder(root);
  writeFiles(root, { 'parts/contact.ts': 'export interface Contact { email: string }' });
  const { files } = await buildFolder(root);
  expect(files['generated/models/profile.ts']).toContain('email: dto.email');
});
