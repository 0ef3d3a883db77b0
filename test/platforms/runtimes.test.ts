import { build } from 'esbuild';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { deserialize, serialize } from '../../runtime/app/storage/tagged-json.js';
import { openSqlite } from '../../runtime/drivers/node/index.js';
import { writeFiles } from '../support/project.js';
import { freshProject, notPassed, template } from './fresh-project.js';

const notes = [{ id: '1', text: 'Crème', done: false }];
const databases = new Map();

/** At its root it is the API. Any other path is a database, which runs the statement that it is sent. */
const api = createServer(async (request, response) => {
  if (request.url === '/') {
    response.writeHead(request.headers.authorization === 'Bearer fresh' ? 200 : 401);
    return response.end(JSON.stringify({ data: { notes } }));
  }
  const call = deserialize(Buffer.concat(await request.toArray()).toString());
  if (!databases.has(request.url)) databases.set(request.url, await openSqlite(':memory:'));
  try {
    response.end(serialize(await databases.get(request.url).execute(...call)));
  } catch (error) {
    response.writeHead(400).end(error.message);
  }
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

test('workerd runs a client, and the conformance suite on a remote SQLite', async () => {
  await build({
    absWorkingDir: root,
    entryPoints: ['worker.ts'],
    bundle: true,
    format: 'esm',
    outfile: join(root, 'worker.js'),
  });
  writeFiles(root, {
    'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [
        (name = "api", external = (address = "${address}", http = ())),
        (name = "main", worker = (
          modules = [(name = "worker.js", esModule = embed "worker.js")],
          compatibilityDate = "2026-01-01",
          compatibilityFlags = ["nodejs_compat"],
          globalOutbound = "api",
          bindings = [(name = "API", text = "http://${address}")],
        )),
      ]);`,
  });
  const result = resultIn(await outputOf('workerd', 'test', 'config.capnp'));
  expect(result.notes).toMatchObject(notes);
  // What is skipped needs a second client or SQL functions.
  expect(new Set(Object.values(notPassed(result.outcomes)))).toEqual(new Set(['skipped']));
});
