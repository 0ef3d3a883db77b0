// Readies a clone to run apps and tests: packages, a build, and the native SQLite driver.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './install.js';
import './build.js';

// Not a dev dependency: npm installs those for a git URL, and generating needs no native build.
const DRIVER = 'better-sqlite3@12.11.1';

if (!existsSync(join(root, 'node_modules/better-sqlite3/build/Release/better_sqlite3.node'))) {
  console.error(`Installing ${DRIVER}. It takes a minute or two if it has to be compiled.`);
  npm(['install', '--no-save', DRIVER]);
}
