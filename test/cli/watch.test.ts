import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { shop } from '../support/shop.js';
import { cliPath } from '../support/tenon.js';

const eventually = (check) => vi.waitFor(check, { timeout: 60_000, interval: 20 });
const statement = (label) => `${label}:\nSELECT id FROM cake;\n`;

async function startWatch(files = shop) {
  const root = scratchFolder(files);
  const child = spawn(process.execPath, [cliPath, 'generate', '--watch'], { cwd: root });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr'])
    child[name].on('data', (text) => (printed[name] += text));
  await eventually(() => expect(printed.stdout).toContain('Watching'));
  const output = (folder = 'generated') => Object.values(readFiles(join(root, folder))).join('\n');
  return { root, child, printed, output, at: (path) => join(root, path) };
}

test('follows edits, atomic saves, and new, renamed and deleted files and folders', async () => {
  const { root, printed, output, at, child } = await startWatch();

  writeFiles(root, { 'sql/cake.sql': shop['sql/cake.sql'] + statement('edited') });
  await eventually(() =>
    expect(printed.stdout).toMatch(/^sql\/cake.sql changed: wrote \d+ of .*\(.*s\)$/m),
  );
  expect(output()).toContain('edited');

  for (const label of ['savedOnce', 'savedTwice']) {
    writeFiles(root, { 'sql/.cake.swp': shop['sql/cake.sql'] + statement(label) });
    renameSync(at('sql/.cake.swp'), at('sql/cake.sql'));
    await eventually(() => expect(output()).toContain(label));
  }

  mkdirSync(at('sql/a/b'), { recursive: true });
  writeFiles(root, { 'sql/a/b/deep.sql': statement('one') });
  await eventually(() => expect(output()).toContain('deepQueries'));

  renameSync(at('sql/a'), at('sql/moved'));
  await eventually(() => expect(output()).toContain('sql/moved/b/deep.sql'));

  rmSync(at('sql/moved'), { recursive: true });
  writeFiles(root, { 'sql/moved/b/other.sql': statement('one') });
  await eventually(() => expect(output()).toContain('otherQueries'));
  writeFiles(root, { 'sql/moved/b/other.sql': statement('inTheNewFolder') });
  await eventually(() => expect(output()).toContain('inTheNewFolder'));

  writeFiles(root, { 'queries/ids.graphql': 'query GetIds { cakes { id } }' });
  await eventually(() => expect(output()).toContain('getIds'));

  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect((await buildFolder(root, 'compare')).changes).toEqual([]);
  expect(printed.stdout + printed.stderr).not.toContain('\u001B');
});

test('an error is printed, the last good output stays, and the watch goes on', async () => {
  const { root, printed, output } = await startWatch();
  const good = output();
  writeFiles(root, { 'queries/cakes.graphql': 'query GetCakes { cakes { id nmae } }' });
  await eventually(() => expect(printed.stderr).toContain('nothing was written'));
  expect(printed.stderr).toContain('queries/cakes.graphql:1:29');
  writeFiles(root, { 'codegen.ts': 'export default {' });
  await eventually(() => expect(printed.stderr).toContain('config/syntax'));
  rmSync(join(root, 'codegen.ts'));
  await eventually(() => expect(printed.stderr).toContain('There is no file `codegen.ts`'));
  expect(output()).toBe(good);
  writeFiles(root, { ...shop, 'queries/ids.graphql': 'query GetIds { cakes { id } }' });
  await eventually(() => expect(output()).toContain('getIds'));
});

test('follows the config, its imports, linked files, and folders that come later', async () => {
  const { root, output, at } = await startWatch({});
  writeFiles(root, { 'sql/cake.sql': shop['sql/cake.sql'] });
  await eventually(() => expect(output()).toContain('cakeQueries'));

  writeFiles(root, {
    'tools/folder.ts': "export const output = 'first';",
    'codegen.ts': "import { output } from './tools/folder.js';\nexport default { output };",
  });
  await eventually(() => expect(output('first')).toContain('cakeQueries'));
  writeFiles(root, { 'tools/folder.ts': "export const output = 'second';" });
  await eventually(() => expect(output('second')).toContain('cakeQueries'));

  const elsewhere = scratchFolder({ 'target.sql': statement('before') });
  symlinkSync(join(elsewhere, 'target.sql'), at('sql/linked.sql'));
  await eventually(() => expect(output('second')).toContain('linkedQueries'));
  writeFiles(elsewhere, { 'target.sql': statement('afterwards') });
  await eventually(() => expect(output('second')).toContain('afterwards'));
});

test('follows a module that the config imports before it is written', async () => {
  const { root, output, printed } = await startWatch({
    'sql/cake.sql': shop['sql/cake.sql'],
    'codegen.ts': "import { output } from './tools/folder.js';\nexport default { output };",
  });
  expect(printed.stderr).toContain('config/syntax');
  writeFiles(root, { 'tools/folder.ts': "export const output = 'late';" });
  await eventually(() => expect(output('late')).toContain('cakeQueries'));
});
