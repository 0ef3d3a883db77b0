import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { repository, scratchFolder } from './project.js';

/** What the compiler says of these absolute files and folders, under every strict option. */
export function compileErrors(paths: readonly string[], compilerOptions = {}) {
  const tsconfig = { extends: join(repository, 'tsconfig.json'), compilerOptions, include: paths };
  const folder = scratchFolder({ 'tsconfig.json': JSON.stringify(tsconfig) });
  const tsc = join(repository, 'node_modules/typescript-7/bin/tsc');
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [tsc, '-p', folder, '--pretty', 'false'],
    {
      cwd: repository,
      encoding: 'utf8',
    },
  );
  return status === 0 ? '' : stdout + stderr || `tsc ended with ${status}`;
}
