import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { repository } from './project.js';

export const cliPath = join(repository, 'dist/cli.js');

/** Runs the built command. `npm test` builds it first. */
export function tenon(cwd: string, ...words: string[]) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [cliPath, ...words], {
    cwd,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}
