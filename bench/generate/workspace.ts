import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

export type Files = Record<string, string>;

const repository = join(import.meta.dirname, '../..');
const workspace = join(repository, '.scratch/bench');

/** They get a folder of their own, as openapi-typescript needs TypeScript 5. */
const PEERS = [
  '@graphql-codegen/cli@7',
  '@graphql-codegen/typescript-operations@6',
  '@graphql-codegen/typed-document-node@7',
  '@hey-api/openapi-ts@0.90',
  '@parcel/watcher@2',
  'graphql@16',
  'openapi-typescript@7',
  'orval@7',
  'typescript@5',
  'typesql-cli@0.24',
];

export const tenonCommand = join(repository, 'dist/cli.js');
export const tscCommand = join(repository, 'node_modules/typescript/bin/tsc');

export function peerCommand(name: string): string {
  return join(workspace, 'node_modules/.bin', name);
}

export function installPeers(): void {
  if (['typesql', 'orval'].every((name) => existsSync(peerCommand(name)))) return;
  writeFiles(workspace, { 'package.json': '{ "type": "module" }' });
  const flags = ['--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error'];
  execFileSync('npm', ['install', '--prefix', workspace, ...flags, ...PEERS], {
    stdio: ['ignore', 2, 2],
  });
  // TypeSQL then finds the repository's copy, which is compiled already.
  rmSync(join(workspace, 'node_modules/better-sqlite3'), { recursive: true, force: true });
}

export function writeFiles(root: string, files: Files): void {
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
}

/** A throwaway project, from files or as a copy of a folder. */
export function createProject(source: Files | string): string {
  const root = mkdtempSync(join(workspace, 'project-'));
  process.on('exit', () => rmSync(root, { recursive: true, force: true }));
  if (typeof source !== 'string') writeFiles(root, source);
  else
    cpSync(source, root, {
      recursive: true,
      filter: (path) => !/[\\/](node_modules|\.git)$/.test(path),
    });
  return root;
}
