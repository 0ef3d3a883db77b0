import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { preview } from 'vite';
import { beforeAll, expect, test } from 'vitest';
import { install } from '../package/newcomer.js';
import {
  expectOfflineApp,
  freshProject,
  HERMES_MAGIC,
  notPassed,
  template,
} from './fresh-project.js';

let project;
beforeAll(() => {
  project = freshProject(template('expo'));
  // `expo install` would choose these versions, after asking Expo's servers.
  const versions = JSON.parse(
    readFileSync(join(project.root, 'node_modules/expo/bundledNativeModules.json'), 'utf8'),
  );
  install(
    project.root,
    ...['expo-sqlite', 'expo-network'].map((name) => `${name}@${versions[name]}`),
  );
});

test('init asks for what Expo needs, and the project compiles', () => {
  expect(project.advice).toEqual(['npx expo install expo-sqlite expo-network', 'npm run generate']);
  expect(project.npx('tsc', '--noEmit')).toBe('');
});

test('the bundle compiles to Hermes bytecode', () => {
  project.npx('expo', 'export', '--platform', 'android', '--output-dir', 'android-dist');
  const folder = join(project.root, 'android-dist/_expo/static/js/android');
  const [bundle] = readdirSync(folder);
  expect(readFileSync(join(folder, bundle)).toString('hex', 0, 8)).toBe(HERMES_MAGIC);
});

test("on expo-sqlite's web build, the app works offline and the driver conforms", async () => {
  project.npx('expo', 'export', '--platform', 'web', '--no-minify');
  const server = await preview({
    root: project.root,
    configFile: false,
    preview: { host: '127.0.0.1', port: 0 },
  });
  try {
    await expectOfflineApp(server.resolvedUrls.local[0], '#root', async (tab) => {
      const outcomes = await tab.evaluate(() => runConformance());
      expect(notPassed(outcomes)).toEqual({ "calls the app's SQL functions": 'skipped' });
    });
  } finally {
    await server.close();
  }
});
