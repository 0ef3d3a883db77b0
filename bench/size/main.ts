// What the desserts app downloads of Tenon's runtime, beside what it would of Apollo Client.
import { build, type BuildOptions } from 'esbuild';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const root = fileURLToPath(new URL('../..', import.meta.url));

/** In bytes. `docs/performance.md` says what they pay for, and must give the reason for any more. */
const BUDGET = 96_000;

/** Its smallest React setup: no `gql` parser, token refresh, stored cache or offline queue. */
const APOLLO = `
  export { ApolloClient, HttpLink, InMemoryCache } from '@apollo/client';
  export { ApolloProvider, useMutation, useQuery } from '@apollo/client/react';
`;

const OPTIONS = {
  absWorkingDir: root,
  bundle: true,
  write: false,
  format: 'esm',
  target: 'es2022',
  jsx: 'automatic',
  // Without this repository's `paths`, the package resolves to its build, as it does for users.
  tsconfigRaw: {},
} as const satisfies BuildOptions;

async function gzipped(contents: string, external: readonly string[] = []): Promise<number> {
  const { outputFiles } = await build({
    ...OPTIONS,
    stdin: { contents, resolveDir: root },
    minify: true,
    conditions: ['production', 'module'],
    external: ['react', '@sqlite.org/sqlite-wasm', ...external],
  });
  return gzipSync(outputFiles[0]?.contents ?? '', { level: 9 }).length;
}

/** A module that exports just what the app and its generated code import from Tenon. */
async function importsOfApp(): Promise<string> {
  const { outputFiles } = await build({
    ...OPTIONS,
    entryPoints: ['examples/desserts/src/main.tsx'],
    packages: 'external',
  });
  const imports = outputFiles[0]?.text.matchAll(
    /^import \{([^}]*)\} from "(tenon-codegen\/[\w/]+)"/gm,
  );
  const lines = [...(imports ?? [])].flatMap(([, names = '', path]) =>
    names.split(',').map((name) => `export { ${name.trim().split(' ')[0]} } from '${path}';`),
  );
  if (lines.length === 0) throw new Error('The app imports nothing from Tenon.');
  return [...new Set(lines)].join('\n');
}

const page = await gzipped(await importsOfApp());
const worker = await gzipped("export * from './dist/runtime/drivers/browser/worker/index.js';");
const apollo = await gzipped(APOLLO);
const generated = await gzipped("export { createApp } from './generated/index.ts';", [
  'tenon-codegen',
]);
const sqlite = join(root, 'node_modules/@sqlite.org/sqlite-wasm/dist');
const engine =
  (await gzipped(`export { default } from ${JSON.stringify(join(sqlite, 'index.mjs'))};`)) +
  gzipSync(readFileSync(join(sqlite, 'sqlite3.wasm')), { level: 9 }).length;

const row = (bytes: number): object => ({
  'kB, minified and gzipped': Number((bytes / 1000).toFixed(1)),
  'to Apollo': Number((bytes / apollo).toFixed(2)),
});
console.table({
  "Tenon's runtime, with its dependencies and worker": row(page + worker),
  'Apollo Client, with its dependencies': row(apollo),
  "Not counted: the app's generated code": row(generated),
  'Not counted: SQLite': row(engine),
});
if (page + worker > BUDGET) {
  console.error(`Tenon's runtime is over its budget of ${BUDGET / 1000} kB.`);
  process.exitCode = 1;
}
