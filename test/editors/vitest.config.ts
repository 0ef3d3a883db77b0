import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: { testTimeout: 300_000, hookTimeout: 300_000 },
});
