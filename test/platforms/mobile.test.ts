import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { beforeAll, expect, inject, onTestFinished, test } from 'vitest';
import { launchBrowser, PATIENCE } from '../browser/chromium.js';
import { install, run } from '../package/newcomer.js';
import { repository, scratchFolder } from '../support/project.js';
import { HERMES_MAGIC } from './fresh-project.js';

const [APP, API] = ['http://localhost:5184', 'http://localhost:5185'];

let root;
beforeAll(() => {
  const cwd = join(repository, 'examples/mobile');
  const paths = execFileSync('git', ['ls-files'], { cwd, encoding: 'utf8' }).trim().split('\n');
  const files = paths.map((path) => [path, readFileSync(join(cwd, path), 'utf8')]);
  root = scratchFolder(Object.fromEntries(files), tmpdir());
  install(root, `tenon-codegen@file:${inject('tarball')}`);
});

test('the mobile example compiles, and exports for Android and iOS', () => {
  run(root, 'npm', 'run', 'typecheck');
  run(root, 'npm', 'run', 'export');
  for (const platform of ['android', 'ios']) {
    const folder = join(root, 'dist/_expo/static/js', platform);
    const [bundle] = readdirSync(folder);
    expect(readFileSync(join(folder, bundle)).toString('hex', 0, 8)).toBe(HERMES_MAGIC);
  }
});

test('in a browser, it shows its list and a book, and sends offline writes later', async () => {
  const env = { ...process.env, BROWSER: 'none', NODE_ENV: undefined };
  const app = spawn('npm', ['start'], {
    cwd: root,
    env,
    detached: true,
    stdio: ['ignore', 'ignore', 2],
  });
  const exit = once(app, 'exit');
  onTestFinished(async () => void (process.kill(-app.pid), await exit));
  await expect.poll(async () => (await fetch(APP)).ok, { timeout: 120_000 }).toBe(true);

  const browser = await launchBrowser(scratchFolder(), { viewport: { width: 375, height: 667 } });
  onTestFinished(() => browser.close());
  const tab = await browser.newPage();
  const errors = [];
  tab.on('pageerror', (error) => errors.push(error.message));
  const book = (name) => tab.getByRole('link', { name });
  const button = (name) => tab.getByRole('button', { name, exact: true });
  const onServer = async () =>
    (await (await fetch(`${API}/books`)).json()).map(({ title, notes, finished }) => [
      title,
      notes,
      finished,
    ]);
  async function add(title) {
    await tab.getByLabel('Title').click();
    await tab.keyboard.type(title);
    await button('Add').click();
    await expect.poll(() => tab.getByLabel('Title').inputValue(), PATIENCE).toBe('');
  }

  // The first request waits for Metro to bundle.
  await tab.goto(APP, { timeout: 300_000 });
  await book('Middlemarch').waitFor({ timeout: 300_000 });
  const before = await onServer();

  await browser.route(`${API}/**`, (route) => route.abort());
  await book('Moby-Dick').click();
  await tab.getByRole('heading', { name: 'Moby-Dick' }).waitFor();
  await button('Remove').click();
  await add('Middlemarch');
  await add('Emma');
  await book('Emma To read · not sent yet').click();
  await tab.getByRole('switch').click();
  await tab.getByLabel('Notes').pressSequentially('Lent by Jo');
  await button('Save notes').click();
  await tab.getByText('5 changes wait').last().waitFor();
  await tab.reload();
  await expect.poll(() => tab.getByLabel('Notes').inputValue(), PATIENCE).toBe('Lent by Jo');
  expect(await onServer()).toEqual(before);

  await browser.unrouteAll();
  await expect.poll(onServer, PATIENCE).toEqual([
    ['Middlemarch', '', false],
    ['The Time Machine', '', false],
    ['Emma', 'Lent by Jo', true],
  ]);
  await tab.getByRole('heading', { name: 'Emma' }).waitFor();
  await tab.getByRole('link', { name: /back/i }).click();
  await tab.getByText('“Middlemarch” was not saved. That book is on the list already.').waitFor();
  await button('Discard').click();
  await expect
    .poll(() => tab.getByRole('link').allInnerTexts(), PATIENCE)
    .toEqual(['Middlemarch\nTo read', 'The Time Machine\nTo read', 'Emma\nFinished']);
  await button('Try again').waitFor({ state: 'detached' });
  expect(errors).toEqual([]);
});
