import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: { testTimeout: 60_000, hookTimeout: 600_000, fileParallelism: false },
});
