import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export default defineConfig({
  resolve: {
    // Generated code under test runs on the source, as tsconfig.json's paths have it.
    alias: [
      // Vite would pick its ES build, while packages that Node loads get the CommonJS one.
      { find: /^graphql$/, replacement: source('node_modules/graphql/index.js') },
      { find: /^tenon-codegen$/, replacement: source('generators/index.ts') },
      { find: /^tenon-codegen\/runtime$/, replacement: source('runtime/index.ts') },
      { find: /^tenon-codegen\/(testing|vite)$/, replacement: source('generators/$1/index.ts') },
      { find: /^tenon-codegen\/runtime\/v1$/, replacement: source('runtime/v1.ts') },
      { find: /^tenon-codegen\/plugin$/, replacement: source('generators/plugins/api/index.ts') },
      { find: /^tenon-codegen\/(conformance|mocks)$/, replacement: source('runtime/$1/index.ts') },
      {
        find: /^tenon-codegen\/(msw|tanstack-query|react|vue|svelte)$/,
        replacement: source('runtime/bindings/$1/index.ts'),
      },
      { find: /^tenon-codegen\/(\w+)$/, replacement: source('runtime/drivers/$1/index.ts') },
    ],
  },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // These install packages, which is slow; each has a script of its own.
    exclude: [
      'test/package/**',
      'test/editors/**',
      'test/orms/**',
      'test/gitea/**',
      'test/frameworks/**',
      'test/platforms/**',
      '**/node_modules/**',
    ],
    // The example server would otherwise use a developer's own database.
    env: { DATABASE_URL: '' },
    // Many tests wait for a server or a timer, so a second worker pays even on two cores.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    testTimeout: 120_000,
    hookTimeout: 120_000,
    provide: { updating: process.argv.some((word) => word === '--update' || word === '-u') },
  },
});
