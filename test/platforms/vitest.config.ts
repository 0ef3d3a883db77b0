import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import main from '../../vitest.config.js';

const timeouts = { testTimeout: 600_000, hookTimeout: 600_000 };

/** The browser driver's own tests, in another browser than Chromium. */
const inBrowser = (name: string, files: string) => ({
  resolve: main.resolve,
  test: {
    name,
    root: join(import.meta.dirname, '../..'),
    include: [`test/browser/{${files}}.test.ts`],
    env: { TENON_BROWSER: name },
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: {
    maxWorkers: 2,
    projects: [
      {
        cacheDir: '../../node_modules/.vite',
        test: { name: 'projects', include: ['*.test.ts'], globalSetup: './pack.ts', ...timeouts },
      },
      inBrowser('firefox', 'conformance,denied-storage,driver'),
      inBrowser('webkit', 'conformance,denied-storage'),
    ],
  },
});
