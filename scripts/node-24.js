import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './install.js';

/**
 * The path of a Node that has `node:sqlite`: this one, or else one from the `node` package.
 * That is a large download for one test, so it is installed on first use and is not locked.
 * @returns {string}
 */
export function node24() {
  if (Number.parseInt(process.versions.node) >= 24) return process.execPath;
  const folder = join(root, 'node_modules/.cache/node-24');
  const isWindows = process.platform === 'win32';
  const binary = join(folder, 'node_modules/node/bin', isWindows ? 'node.exe' : 'node');
  if (existsSync(binary)) return binary;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package.json'), '{ "allowScripts": { "node": true } }\n');
  // The package's install script fetches the binary for this platform.
  const flags = ['--ignore-scripts=false', '--no-audit', '--no-fund', '--prefix=.'];
  execFileSync('npm', ['install', 'node@24', ...flags], {
    cwd: folder,
    stdio: 'pipe',
    shell: isWindows,
  });
  return binary;
}
