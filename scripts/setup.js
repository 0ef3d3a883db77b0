// Readies a clone to run apps and tests: packages, a build, and the native SQLite driver.
import { spawnSync } from 'node:child_process';
import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './install.js';
import './build.js';

// Not a dev dependency: npm installs those for a git URL, and generating needs no native build.
// Version 13 crashes on Node 20, and 12 on recent releases of Node 24.
const version = Number.parseInt(process.versions.node, 10) < 22 ? '12.11.1' : '13';

function driverLoads() {
  const probe = "new (require('./node_modules/better-sqlite3'))(':memory:')";
  return spawnSync(process.execPath, ['-e', probe], { cwd: root }).status === 0;
}

if (!driverLoads()) {
  console.error('Installing better-sqlite3. It takes a minute or two if it has to be compiled.');
  // In a folder of its own, since npm will not add an optional peer without saving it.
  const folder = join(root, 'node_modules/.cache/better-sqlite3');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const manifest = {
    dependencies: { 'better-sqlite3': version },
    allowScripts: { 'better-sqlite3': true },
  };
  writeFileSync(join(folder, 'package.json'), JSON.stringify(manifest));
  npm(['install', '--prefix=.', '--install-strategy=nested', '--no-ignore-scripts'], folder);
  const target = join(root, 'node_modules/better-sqlite3');
  rmSync(target, { recursive: true, force: true });
  renameSync(join(folder, 'node_modules/better-sqlite3'), target);
  if (!driverLoads()) {
    console.error(
      'better-sqlite3 does not load. Compiling it takes Python, make and a C++ compiler.',
    );
    process.exit(1);
  }
}
