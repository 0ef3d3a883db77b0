// Measures on this Node, and again on Node 24, where the peer is a much faster better-sqlite3.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { npm, root } from '../../scripts/install.js';
import { node24 } from '../../scripts/node-24.js';
import './measure.js';

if (node24() !== process.execPath) {
  const folder = join(root, 'node_modules/.cache/better-sqlite3-13');
  if (!existsSync(join(folder, 'node_modules/better-sqlite3'))) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{}\n');
    npm(['install', 'better-sqlite3@13', '--prefix=.', '--ignore-scripts'], folder);
  }
  // A bundle in that folder finds its better-sqlite3, and not this repository's.
  const outfile = join(folder, 'measure.mjs');
  await build({
    entryPoints: [join(import.meta.dirname, 'measure.ts')],
    bundle: true,
    platform: 'node',
    format: 'esm',
    tsconfig: join(root, 'tsconfig.base.json'),
    external: ['better-sqlite3'],
    outfile,
  });
  execFileSync(node24(), [outfile], { stdio: 'inherit' });
}
