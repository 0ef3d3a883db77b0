import { build } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readJson, root } from './install.js';
import { introspectionOnly } from './introspection-only.js';
import { lazyBuiltIns } from './lazy-built-ins.js';
import { thirdPartyNotices } from './third-party-notices.js';
import { withoutRelay } from './without-relay.js';

const TOOLKIT_ENTRIES = {
  index: 'generators/index.ts',
  run: 'generators/cli/run.ts',
  'lsp-project': 'generators/lsp/project/main.ts',
  plugin: 'generators/plugins/api/index.ts',
  testing: 'generators/testing/index.ts',
  vite: 'generators/vite/index.ts',
};

/**
 * Writes the toolkit, the runtime and their declarations.
 * @param {string} dist
 * @param {string} buildId marks the entries of users' build caches as this build's
 */
export async function compile(dist, buildId) {
  await bundleToolkit(dist, buildId);
  await bundleCommand(dist, buildId);
  await transpileRuntime(dist);
  const tsc = join(root, 'node_modules/typescript-7/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.build.json')], {
    stdio: ['ignore', 2, 2],
  });
}

/**
 * One bundle starts far sooner than the thousands of modules behind the toolkit's libraries.
 * @param {string} dist
 * @param {string} buildId
 */
async function bundleToolkit(dist, buildId) {
  const { dependencies, peerDependencies } = readJson('package.json');
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: TOOLKIT_ENTRIES,
    outdir: dist,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    mainFields: ['module', 'main'],
    // The rest of graphql-js is bundled from its ES modules, and two copies would not know each other.
    alias: { 'graphql/language/parser.js': 'graphql/language/parser.mjs' },
    external: Object.keys({ 'tenon-codegen': '', ...dependencies, ...peerDependencies }).filter(
      // Declarations and generated code need these installed; the toolkit loads its own copy faster.
      (name) => name !== 'graphql' && name !== 'zod',
    ),
    define: {
      // The TypeScript inside ts-morph is CommonJS, and asks where it is.
      __filename: 'import.meta.filename',
      __dirname: 'import.meta.dirname',
      'process.env.NODE_ENV': '"production"',
      'process.env.TENON_BUILD': JSON.stringify(buildId),
    },
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
    },
    plugins: [introspectionOnly, withoutRelay],
    // Names stay, so that a bug's stack trace can be read.
    minifyWhitespace: true,
    metafile: true,
    logLevel: 'warning',
  });
  // The empty database that is shipped is made by PGlite, from its own files.
  const pglite = 'node_modules/@electric-sql/pglite';
  const notices = thirdPartyNotices([...Object.keys(metafile.inputs), pglite]);
  writeFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), notices);
}

/**
 * The command's entry shares no chunk with the toolkit, so that a run with nothing to do loads one
 * small file.
 * @param {string} dist
 * @param {string} buildId
 */
async function bundleCommand(dist, buildId) {
  await build({
    absWorkingDir: root,
    entryPoints: { cli: 'generators/cli/main.ts' },
    outdir: dist,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    external: ['./run.js'],
    define: { 'process.env.TENON_BUILD': JSON.stringify(buildId) },
    plugins: [lazyBuiltIns],
    logLevel: 'warning',
  });
  chmodSync(join(dist, 'cli.js'), 0o755);
}

/**
 * The runtime stays one module a file, for the app's own bundler to shake.
 * @param {string} dist
 */
async function transpileRuntime(dist) {
  await build({
    absWorkingDir: root,
    entryPoints: readdirSync(join(root, 'runtime'), { recursive: true, encoding: 'utf8' })
      .filter((path) => /(?<!\.d)\.tsx?$/.test(path))
      .map((path) => join('runtime', path)),
    outbase: '.',
    outdir: dist,
    format: 'esm',
    target: 'es2022',
    // React Native's Babel preset cannot read `export * as`.
    supported: { 'export-star-as': false },
    logLevel: 'warning',
  });
}
