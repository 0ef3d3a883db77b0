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
    alias: {
      'tenon-codegen/runtime': join(repository, 'runtime/index.ts'),
      'tenon-codegen/runtime/v1': join(repository, 'runtime/v1.ts'),
      'tenon-codegen/node': join(repository, 'runtime/drivers/node/index.ts'),
      'tenon-codegen/conformance': join(repository, 'runtime/conformance/index.ts'),
    },
  });
  return outfile;
}
