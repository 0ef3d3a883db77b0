import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { repository } from '../support/project.js';

// Unlike a time, a size is the same on every machine, so a test can hold it.
test("the desserts app's share of the runtime is within its budget", () => {
  const words = ['--import', 'tsx', 'bench/size/main.ts'];
  const ran = spawnSync(process.execPath, words, { cwd: repository, encoding: 'utf8' });
  expect(ran.status, ran.stdout + ran.stderr).toBe(0);
});
