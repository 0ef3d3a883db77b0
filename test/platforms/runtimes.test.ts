import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { writeFiles } from '../support/project.js';
import { freshProject, notPassed, template } from './fresh-project.js';

const notes = [{ id: '1', text: 'Crème', done: false }];
const api = createServer((request, response) => {
  response.writeHead(request.headers.authorization === 'Bearer fresh' ? 200 : 401);
  response.end(JSON.stringify({ data: { notes } }));
});

let root, advice, address;
beforeAll(async () => {
  ({ root, advice } = freshProject(template('runtimes'), 'bun', 'deno', 'workerd'));
  await once(api.listen(0, '127.0.0.1'), 'listening');
  address = `127.0.0.1:${api.address().port}`;
});
afterAll(() => api.close());

async function outputOf(program: string, ...words: string[]) {
  const { stdout, stderr } = await promisify(execFile)(
    join(root, 'node_modules/.bin', program),
    words,
    { cwd: root },
  );
  return stdout + stderr;
}

const resultIn = (output) => JSON.parse(/\{"notes".*/.exec(output)?.[0] ?? output);

test("Deno runs init's next step, and checks the output's types", async () => {
  expect(advice).toEqual(['deno task generate']);
  await outputOf('deno', 'task', 'generate');
  await outputOf('deno', 'check', 'open-app.ts');
});

test.each([
  ['bun', ['run']],
  ['deno', ['run', '-A']],
])('%s runs a client and the conformance suite', async (program, words) => {
  const result = resultIn(await outputOf(program, ...words, 'main.ts', `http://${address}`));
  expect(result.notes).toMatchObject(notes);
  expect(notPassed(result.outcomes)).toEqual({});
});

test('workerd runs a client, and the conformance suite on SQLite in memory', async () => {
  await build({
    absWorkingDir: root,
    entryPoints: ['worker.ts'],
    bundle: true,
    format: 'esm',
    external: ['./sqlite3.wasm'],
    define: { 'import.meta.url': '"file:///worker.js"' },
    banner: { js: "globalThis.location ??= new URL('file:///worker.js');" },
    outfile: join(root, 'worker.js'),
  });
  cpSync(
    join(root, 'node_modules/@sqlite.org/sqlite-wasm/dist/sqlite3.wasm'),
    join(root, 'sqlite3.wasm'),
  );
  writeFiles(root, {
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "api", external = (address = "${address}", http = ())),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js"), (name = "sqlite3.wasm", wasm = embed "sqlite3.wasm")],
          compatibilityDate = "2026-01-01",
          compatibilityFlags = ["nodejs_compat"],
          globalOutbound = "api",
          bindings = [(name = "API", text = "http://${address}")],
        )),
      ]);`,
  });
  const result = resultIn(await outputOf('workerd', 'test', 'config.capnp'));
  expect(result.notes).toMatchObject(notes);
  // What is skipped needs a file, a second client or SQL functions.
  expect(new Set(Object.values(notPassed(result.outcomes)))).toEqual(new Set(['skipped']));
});
