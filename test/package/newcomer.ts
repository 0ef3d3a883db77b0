import { spawnSync } from 'node:child_process';
import { tmpdir } from 'node:os';
import { scratchFolder } from '../support/project.js';
import { shop } from '../support/shop.js';

export const strictOptions = {
  strict: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUnusedLocals: true,
  verbatimModuleSyntax: true,
  erasableSyntaxOnly: true,
  noEmit: true,
  target: 'es2022',
  module: 'nodenext',
  types: [],
};

/** A project outside the checkout, which can reach only what it installs. */
export function newcomerProject(files = {}) {
  const manifests = {
    'package.json': JSON.stringify({ type: 'module', private: true }),
    'tsconfig.json': JSON.stringify({ compilerOptions: strictOptions }),
  };
  return scratchFolder({ ...manifests, ...shop, ...files }, `${tmpdir()}/tenon tést`);
}

/** The command's output. A failure throws with all that it printed. */
export function run(cwd: string, command: string, ...words: string[]) {
  // An outer `npm run` would put this repository's commands in reach.
  const PATH = process.env.PATH.replace(/[^:]*node_modules\/\.bin:/g, '');
  const { status, stdout, stderr } = spawnSync(command, words, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, PATH },
  });
  if (status !== 0) throw new Error(`${command} ${words.join(' ')} failed:\n${stdout}${stderr}`);
  return stdout;
}

export function install(cwd: string, ...packages: string[]) {
  run(cwd, 'npm', 'install', '--no-audit', '--no-fund', '--prefer-offline', ...packages);
}
