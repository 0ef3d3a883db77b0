import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { add, deviceAt } from '../add/support.js';
import { compileErrors } from '../support/compile.js';
import { readFiles, repository, scratchFolder, writeFiles } from '../support/project.js';

const program = process.env.TENON_TEST_GITEA;
const USER = { name: 'writer', password: 'only-for-this-test' };
let [server, origin, headers] = [];

async function api(route: string, body?: object) {
  const [method, path] = route.split(' ');
  const response = await fetch(`${origin}/api/v1${path}`, {
    method,
    headers: { ...headers, 'content-type': 'application/json' },
    body: body && JSON.stringify(body),
  });
  if (!response.ok) throw new Error(`${route} gave ${response.status}: ${await response.text()}`);
  return response.status === 204 ? undefined : response.json();
}

beforeAll(async () => {
  if (!program) throw new Error('Put `.ci/with-gitea` before this command.');
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  origin = `http://127.0.0.1:${port}`;
  const home = scratchFolder();
  writeFiles(home, {
    'app.ini': `WORK_PATH = ${home}
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
PATH = ${home}/gitea.db
SQLITE_JOURNAL_MODE = WAL
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
[log]
LEVEL = Error
`,
  });
  const config = ['--config', join(home, 'app.ini')];
  const run = (words: string) =>
    execFileSync(program, [...config, ...words.split(' ')], { encoding: 'utf8', cwd: home });
  run('migrate');
  run(
    `admin user create --username ${USER.name} --password ${USER.password} --email writer@example.com`,
  );
  const token = run(`admin user generate-access-token --username ${USER.name} --scopes all --raw`);
  headers = { authorization: `token ${token.trim().split('\n').at(-1)}` };
  server = spawn(program, [...config, 'web'], { cwd: home, stdio: 'ignore' });
  await vi.waitFor(() => api('GET /version'), { timeout: 60_000, interval: 250 });

  // This repository takes the first ids, so that no issue of the others has its number for an id.
  await api('POST /user/repos', { name: 'other' });
  for (const title of ['a', 'b', 'c'])
    await api(`POST /repos/${USER.name}/other/issues`, { title });
});

afterAll(async () => {
  if (server?.kill()) await once(server, 'exit');
});

test.each(['sqlite', 'postgres'])(
  'a layer drafted from Gitea works offline, on %s',
  async (dialect) => {
    const path = { owner: USER.name, repo: dialect };
    const issuesUrl = `/repos/${path.owner}/${path.repo}/issues`;
    await api('POST /user/repos', { name: path.repo });
    for (let number = 1; number <= 7; number++)
      await api(`POST ${issuesUrl}`, { title: `Issue ${number}` });
    await api(`POST ${issuesUrl}/2/comments`, { body: 'Goes with its issue' });

    const root = scratchFolder();
    const words = [`${origin}/swagger.v1.json`, 'Issue', 'Comment', 'Label', '--as', 'forge'];
    expect(await add(root, ...words, '--dialect', dialect)).toMatchObject({
      status: 0,
      stderr: '',
    });
    const written = readFiles(root);
    expect((await add(root, ...words)).stdout).toContain('Nothing has changed.');
    expect(readFiles(root)).toEqual(written);
    writeFiles(root, {
      'readme.ts': /^```js\n([^]*?)^```/m.exec(
        readFileSync(join(repository, 'README.md'), 'utf8'),
      )[1],
      'usage.ts': `import type { createApp } from './generated/index.js';
type App = Awaited<ReturnType<typeof createApp>>;
export async function use({ repositories: { issues } }: App, path: { owner: string; repo: string }) {
  const { row } = await issues.create({ path, body: { title: 'New' } });
  const { data } = await issues.byId({ path: { ...path, index: row.number } }).get();
  const names: (string | undefined)[] = [data.user?.login, data.labels?.[0]?.name];
  return names;
}`,
    });
    if (dialect === 'sqlite') expect(compileErrors([root])).toBe('');

    const device = await deviceAt(root, dialect, { url: `${origin}/api/v1`, headers });
    let app = await device.start();
    const { issues, comments, labels } = app.repositories;
    const listed = { path, query: { limit: 3 } };
    expect((await issues.list(listed).loadAll()).data).toHaveLength(7);
    await issues.list({ path: { ...path, repo: 'other' } }).loadAll();
    await comments.list({ path: { ...path, index: 2 } }).get();

    device.isOnline = false;
    const opened = await issues.byId({ path: { ...path, index: 3 } }).get();
    expect(opened.data).toMatchObject({ title: 'Issue 3', user: { login: USER.name } });
    const { row: label } = await labels.create({ path, body: { name: 'bug', color: '#ee0701' } });
    const { row } = await issues.create({ path, body: { title: 'Draft', labels: [label.id] } });
    const own = { ...path, index: row.number };
    await issues.update({ path: own, body: { title: 'Written offline' } });
    await comments.create({ path: own, body: { body: 'And a comment' } });
    await issues.remove({ path: { ...path, index: 2 } });
    expect((await comments.list({ path: own }).get()).data).toMatchObject([
      { body: 'And a comment' },
    ]);
    const titles = (await issues.list(listed).get()).data.map(({ title }) => title);
    expect(titles).toContain('Written offline');
    expect(titles).not.toContain('Issue 2');

    await app.close();
    app = await device.start();
    expect(await app.outbox.entries()).toHaveLength(5);
    device.isOnline = true;
    await vi.waitFor(async () => {
      await app.outbox.flush();
      expect(await app.outbox.entries()).toEqual([]);
    }, 20_000);

    const outline = (rows) =>
      rows.map(({ id, number, title }) => ({ id, number, title })).sort((a, b) => a.id - b.id);
    const onServer = await api(`GET ${issuesUrl}`);
    const stored = await app.db.issueQueries.selectAll().all();
    expect(outline(stored.filter(({ repo }) => repo === path.repo))).toEqual(outline(onServer));
    expect(stored.filter(({ repo }) => repo === 'other')).toHaveLength(3);
    expect(onServer.map(({ number }) => number)).toEqual([8, 7, 6, 5, 4, 3, 1]);
    expect(onServer.filter(({ id, number }) => id === number)).toEqual([]);
    expect(onServer[0]).toMatchObject({ title: 'Written offline', labels: [{ name: 'bug' }] });
    const [comment, ...others] = await api(`GET ${issuesUrl}/8/comments`);
    expect(others).toEqual([]);
    expect(await app.db.commentQueries.selectAll().all()).toMatchObject([
      { id: comment.id, issue_number: 8, body: 'And a comment' },
    ]);
    await app.close();
  },
);
