import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { listed, sql, startWorld, watched } from '../app/support/world.js';
import { buildFolder, readFiles, scratchFolder, writeFiles } from '../support/project.js';
import { cliPath } from '../support/tenon.js';
import { times } from './capped.js';

const eventually = (check) => vi.waitFor(check, { timeout: 40_000, interval: 20 });
const api = (name) => ({
  'codegen.ts': `export default { apis: { ${name}: { graphql: 'api.graphql' } } };`,
  'api.graphql': 'type Query { a: Int }',
  'queries/a.graphql': 'query A { a }',
});

const KILL_AT_STEP = `
  const fs = require('node:fs');
  let left = Number(process.env.STEP);
  for (const name of ['writeFileSync', 'renameSync', 'rmSync']) {
    const real = fs[name];
    fs[name] = (path, ...rest) => {
      real(path, ...rest);
      if (path.includes('generated') && --left === 0) process.kill(process.pid, 'SIGKILL');
    };
  }
  require('node:module').syncBuiltinESMExports();`;

test('wherever generate is killed, check says so and the next run leaves the right files', async () => {
  const root = scratchFolder({ ...api('old'), 'kill.cjs': KILL_AT_STEP });
  const output = join(root, 'generated');
  const state = () => [readdirSync(output, { recursive: true }).sort(), readFiles(output)];
  await buildFolder(root);
  const before = state();
  let step = 1;
  for (; ; step += 2) {
    writeFiles(root, api('renamed'));
    const words = ['--require', './kill.cjs', cliPath, 'generate'];
    const { signal } = spawnSync(process.execPath, words, { cwd: root, env: { STEP: `${step}` } });
    if (signal === null) break;
    writeFiles(root, api('old'));
    expect((await buildFolder(root, 'compare')).changes).not.toEqual([]);
    await buildFolder(root);
    expect(state()).toEqual(before);
  }
  expect(step).toBeGreaterThan(10);
});

async function startWatch(root) {
  const child = spawn(process.execPath, [cliPath, 'generate', '--watch'], { cwd: root });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = { text: '' };
  for (const stream of [child.stdout, child.stderr])
    stream.on('data', (text) => (printed.text += text));
  await eventually(() => expect(printed.text).toContain('Watching'));
  return printed;
}

test.each(['await new Promise(() => setInterval(() => {}, 1000));', 'while (Date.now() > 0);'])(
  'a watch outlives a config with `%s`',
  async (hang) => {
    const root = scratchFolder(api('old'));
    await startWatch(root);
    const mark = join(root, 'started');
    const start = `import { writeFileSync } from 'node:fs';\nwriteFileSync(${JSON.stringify(mark)}, '');`;
    writeFiles(root, { 'codegen.ts': `${start}\n${hang}\nexport default {};` });
    await eventually(() => expect(existsSync(mark)).toBe(true));
    writeFiles(root, api('repaired'));
    await eventually(() => expect(existsSync(join(root, 'generated/apis/repaired'))).toBe(true));
  },
);

test('a watch outlives an endless loop in a config that imports nothing', async () => {
  const root = scratchFolder(api('old'));
  await startWatch(root);
  const mark = join(root, 'started');
  const start = `process.getBuiltinModule('fs').writeFileSync(${JSON.stringify(mark)}, '');`;
  writeFiles(root, { 'codegen.ts': `${start}\nfor (;;);\nexport default {};` });
  await eventually(() => expect(existsSync(mark)).toBe(true));
  writeFiles(root, api('repaired'));
  await eventually(() => expect(existsSync(join(root, 'generated/apis/repaired'))).toBe(true));
});

test('a watch builds once a missing package is installed', async () => {
  const config = "export { default } from '@bakery/config';";
  const root = scratchFolder({ ...api('old'), 'codegen.ts': config }, tmpdir());
  mkdirSync(join(root, 'node_modules/@bakery'), { recursive: true });
  expect((await startWatch(root)).text).toContain('Could not resolve');
  writeFiles(join(root, 'node_modules/@bakery/config'), {
    'package.json': '{ "exports": "./main.mjs" }',
    'main.mjs': api('installed')['codegen.ts'],
  });
  await eventually(() => expect(existsSync(join(root, 'generated/apis/installed'))).toBe(true));
});

test("with a full disk, a read and its watcher get the server's answer and the cause", async () => {
  const names = times(3, (n) => `${n}${'x'.repeat(9000)}`);
  const { app, desserts } = await startWorld(names);
  await sql(app, 'PRAGMA max_page_count = 1');
  const { until } = watched((listener) => desserts.list().watch(listener));
  const result = await desserts.list().get();
  expect(result).toMatchObject({ fromCache: false, error: { name: 'DatabaseError' } });
  expect(listed(result)).toEqual(names.slice(0, listed(result).length || 1));
  const shown = await until(({ status, fetching }) => status === 'success' && !fetching);
  expect([listed(shown), shown.error?.name]).toEqual([listed(result), 'DatabaseError']);

  await sql(app, 'PRAGMA max_page_count = 100000');
  expect(await desserts.list().refresh()).toMatchObject({ error: undefined });
  await until(({ status, error }) => status === 'success' && error === undefined);
});

test.each([
  ['from the start', 0],
  ['after a page', 1],
])('a list pages to its end on a disk that is full %s', async (_, stored) => {
  const names = times(5, (n) => `${n}${'x'.repeat(9000)}`);
  const { app, desserts } = await startWorld(names);
  const [read, whole] = [2, 1].map((size) => desserts.byOffset({ size }));
  if (stored) await read.get();
  await sql(app, 'PRAGMA max_page_count = 1');
  if (!stored) await read.get();
  expect(listed(await read.loadMore())).toEqual(names.slice(0, 4));
  const last = await read.loadMore();
  expect([listed(last), last.hasMore, last.error?.name]).toEqual([names, false, 'DatabaseError']);
  expect(listed(await whole.loadAll())).toEqual(names);

  await sql(app, 'PRAGMA max_page_count = 100000');
  await read.refresh();
  expect(listed(await read.get({ policy: 'cache-only' }))).toEqual(names);
});
