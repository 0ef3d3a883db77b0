import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';

test('the tour lists from the server, and from SQLite once that has stopped', () => {
  const words = ['--import', 'tsx', 'examples/tour/main.ts'];
  const printed = execFileSync(process.execPath, words, { cwd: repository, encoding: 'utf8' });
  expect(printed).toMatch(
    /desserts, from the server:[^]*Stopped the server[^]*desserts, from SQLite:/,
  );
  expect(printed).toMatch(/\* \w+/);
});
