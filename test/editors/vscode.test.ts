import { execFileSync } from 'node:child_process';
import { cpSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { repository, scratchFolder } from '../support/project.js';

test('vsce packages the extension, with its client library and without its tools', () => {
  const cwd = scratchFolder({}, tmpdir());
  const filter = (path: string) => !/node_modules$|\.vsix$/.test(path);
  cpSync(join(repository, 'editors/vscode'), cwd, { recursive: true, filter });
  const run = (command: string, ...words: string[]) =>
    execFileSync(command, words, { cwd, encoding: 'utf8', stdio: 'pipe' });
  run('npm', 'ci', '--ignore-scripts', '--no-audit');
  run('npm', 'run', 'package');

  expect(statSync(join(cwd, 'tenon.vsix')).size).toBeLessThan(2_000_000);
  const files = run('npx', '--no', '--', 'vsce', 'ls').split('\n');
  expect(files).toContain('extension.js');
  expect(files).toContain('node_modules/vscode-languageclient/lib/node/main.js');
  expect(files.filter((path) => path.includes('vsce'))).toEqual([]);
});
