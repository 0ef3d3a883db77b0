import { spawn } from 'node:child_process';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { PATIENCE } from '../browser/chromium.js';
import { expectOfflineApp, freshProject, template } from './fresh-project.js';

let project;
beforeAll(() => {
  project = freshProject(template('next'));
});

test('init asks for no other package', () => {
  expect(project.advice).toEqual(['npm run generate']);
});

test('the app builds, renders on the server, and works offline in the browser', async () => {
  project.npx('next', 'build');
  const words = [
    'node_modules/next/dist/bin/next',
    'start',
    '--hostname',
    '127.0.0.1',
    '--port',
    '0',
  ];
  const server = spawn(process.execPath, words, { cwd: project.root });
  onTestFinished(() => void server.kill());
  let output = '';
  server.stdout.on('data', (chunk) => (output += chunk));
  await expect.poll(() => output, PATIENCE).toContain('Ready');
  const [url] = /http:\/\/127\.0\.0\.1:\d+/.exec(output);

  const html = await (await fetch(url)).text();
  expect(html).toContain('<h1>From the server</h1><p>loading');
  await expectOfflineApp(url, 'main p');
});
