import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { repository } from '../support/project.js';

/** Bundles a script with the runtime's source, for another process to run. */
export function bundle(folder: string, name: string, contents: string) {
  const outfile = join(folder, `${name}.mjs`);
  buildSync({
    stdin: { contents, resolveDir: folder },
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    external: ['better-sqlite3'],
    alias: Object.fromEntries(
      ['runtime', 'node', 'conformance'].map((entry) => [
        `tenon-codegen/${entry}`,
        join(repository, 'runtime', entry === 'runtime' ? '' : entry, 'index.ts'),
      ]),
    ),
  });
  return outfile;
}
