// Installs the mobile example's own packages, with a copy of this build of Tenon.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { npm, root } from './install.js';
import './build.js';

const app = join(root, 'examples/mobile');
const copy = join(app, 'node_modules/tenon-codegen');

/** @param {string} folder */
function buildId(folder) {
  const stamp = join(folder, 'dist/build-id.txt');
  return existsSync(stamp) ? readFileSync(stamp, 'utf8') : undefined;
}

if (!existsSync(copy)) console.error('Installing Expo. It takes a minute or two the first time.');
// Tenon's version stays the same from build to build, so npm would keep an old copy.
if (buildId(copy) !== buildId(root)) rmSync(copy, { recursive: true, force: true });
npm(['install', '--prefix=.', '--prefer-offline', '--no-audit', '--no-fund'], app);
