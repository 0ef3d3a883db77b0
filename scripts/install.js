// Plain JavaScript with no dependencies, since it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/**
 * @param {string} path from the repository's root
 * @returns the parsed file
 */
export function readJson(path) {
  return JSON.parse(readFileSync(join(root, path), 'utf8'));
}

/**
 * Runs npm with its output on stderr, as `npm pack` keeps stdout for the tarball's name.
 * @param {string[]} words
 * @param {string} cwd
 */
export function npm(words, cwd = root) {
  // An outer `npm pack --dry-run` or `npm install --global` passes its flags down.
  const flags = ['--no-dry-run', '--no-global', '--include=dev', '--loglevel=error'];
  const { status } = spawnSync('npm', [...words, ...flags], {
    cwd,
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32',
  });
  if (status !== 0) {
    console.error(`npm ${words.join(' ')} failed.`);
    process.exit(1);
  }
}

/** Installs the locked packages unless they are there already. */
export function installDependencies() {
  const { dependencies, devDependencies } = readJson('package.json');
  const locked = readJson('package-lock.json').packages;
  const isCurrent = Object.keys({ ...dependencies, ...devDependencies }).every((name) => {
    const manifest = `node_modules/${name}/package.json`;
    return (
      existsSync(join(root, manifest)) &&
      readJson(manifest).version === locked[`node_modules/${name}`]?.version
    );
  });
  // Nothing locked needs an install script, and `prepare` would come back here.
  if (!isCurrent) npm(['ci', '--ignore-scripts']);
}
