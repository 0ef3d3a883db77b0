import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies, root } from './install.js';
import { sourceDigest } from './source-digest.js';

installDependencies();

const dist = join(root, 'dist');
const stamp = join(dist, 'build-id.txt');
const sources = ['generators', 'runtime', 'scripts', 'package.json', 'package-lock.json'];
const buildId = sourceDigest([...sources, 'tsconfig.base.json', 'tsconfig.build.json']);

if (!existsSync(stamp) || readFileSync(stamp, 'utf8') !== buildId) {
  // This needs esbuild, which may have been installed just now.
  const { compile } = await import('./compile.js');
  const { writeCommonjs } = await import('./commonjs.js');
  const { writeEmptyDatabase } = await import('./empty-database.js');
  rmSync(dist, { recursive: true, force: true });
  await compile(dist, buildId);
  await writeCommonjs(dist);
  await writeEmptyDatabase(dist);
  writeFileSync(stamp, buildId);
}
