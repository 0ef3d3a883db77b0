import { defineConfig } from 'vitest/config';

export default defineConfig({
  cacheDir: '../../node_modules/.vite',
  test: { testTimeout: 900_000, hookTimeout: 900_000, fileParallelism: false },
});
