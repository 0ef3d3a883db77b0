import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.js';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  resolve: base.resolve,
  test: { testTimeout: 300_000, hookTimeout: 120_000 },
});
