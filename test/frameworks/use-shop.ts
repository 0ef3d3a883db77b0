import { spawn } from 'node:child_process';
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { onTestFinished } from 'vitest';
import { run, strictOptions } from '../package/newcomer.js';
import { repository, scratchFolder } from '../support/project.js';

/** Starts a server for the running test. It prints its URL once it listens. */
export async function startServer(cwd: string, command: string, ...words: string[]) {
  const child = spawn(command, words, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  return new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    child
      .on('error', reject)
      .on('exit', (code) => reject(new Error(`The server ended with ${code}.`)));
  });
}

/** Pulls the server's own description and generates. Then compiles and runs both shared and own calls. */
export function useShop(url: string, ownCalls: string) {
  const shop = { openapi: 'shop.json', pull: `${url}/openapi.json` };
  const root = scratchFolder(
    {
      'package.json': '{ "type": "module" }',
      'tsconfig.json': JSON.stringify({
        compilerOptions: { ...strictOptions, skipLibCheck: true, types: ['node'] },
      }),
      'codegen.ts': `export default ${JSON.stringify({ apis: { shop }, validators: 'zod' })};`,
      'calls.ts': readFileSync(new URL('calls.ts', import.meta.url), 'utf8') + ownCalls,
    },
    tmpdir(),
  );
  const modules = join(repository, 'node_modules');
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(repository, join(root, 'node_modules/tenon-codegen'));
  for (const name of ['@types', 'zod'])
    symlinkSync(join(modules, name), join(root, 'node_modules', name));
  const node = (...words: string[]) => run(root, process.execPath, ...words);
  node(join(repository, 'dist/cli.js'), 'pull');
  node(join(repository, 'dist/cli.js'), 'generate');
  node(join(modules, 'typescript-7/bin/tsc'));
  return node(join(modules, 'tsx/dist/cli.mjs'), 'calls.ts', url);
}
