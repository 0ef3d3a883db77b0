import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';
import { install, newcomerProject, run } from './newcomer.js';

test.runIf(existsSync(join(repository, '.git')))('the last commit installs from a git URL', () => {
  const root = newcomerProject();
  install(root, `git+${pathToFileURL(repository).href}`, 'typescript@7');
  expect(run(root, 'npx', '--no', 'tenon', 'generate')).toContain('generated');
  expect(run(root, 'npx', '--no', 'tsc')).toBe('');
});
