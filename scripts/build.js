import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installDependencies, readJson, root } from './install.js';
import { sourceDigest } from './source-digest.js';
import { thirdPartyNotices } from './third-party-notices.js';

installDependencies();
const { build } = await import('esbuild');
const { dependencies, peerDependencies } = readJson('package.json');
const dist = join(root, 'dist');
rmSync(dist, { recursive: true, force: true });

const entryPoints = Object.entries({
  index: 'generators/index.ts',
  cli: 'generators/cli/main.ts',
  testing: 'generators/testing/index.ts',
  vite: 'generators/vite/index.ts',
}).filter(([, path]) => existsSync(join(root, path)));

// One bundle starts far sooner than the thousands of modules behind the toolkit's libraries.
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: Object.fromEntries(entryPoints),
  outdir: dist,
  chunkNames: 'chunks/[name]-[hash]',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  mainFields: ['module', 'main'],
  external: Object.keys({ 'tenon-codegen': '', ...dependencies, ...peerDependencies }).filter(
    // Generated clients need it installed, but the toolkit loads its own copy faster.
    (name) => name !== 'graphql',
  ),
  define: {
    'process.env.NODE_ENV': '"production"',
    'process.env.TENON_BUILD': JSON.stringify(sourceDigest(['generators', 'package-lock.json'])),
  },
  banner: {
    js: "import { createRequire as requireFrom } from 'node:module'; const require = requireFrom(import.meta.url);",
  },
  metafile: true,
  logLevel: 'warning',
});
chmodSync(join(dist, 'cli.js'), 0o755);
writeFileSync(
  join(dist, 'THIRD-PARTY-NOTICES.txt'),
  thirdPartyNotices(Object.keys(metafile.inputs)),
);

// The runtime stays one module a file, for the app's own bundler to shake.
await build({
  absWorkingDir: root,
  entryPoints: readdirSync(join(root, 'runtime'), { recursive: true, encoding: 'utf8' })
    .filter((path) => /(?<!\.d)\.tsx?$/.test(path))
    .map((path) => join('runtime', path)),
  outbase: '.',
  outdir: dist,
  format: 'esm',
  target: 'es2022',
  logLevel: 'warning',
});

const tsc = join(root, 'node_modules/typescript-7/bin/tsc');
execFileSync(process.execPath, [tsc, '-p', join(root, 'tsconfig.build.json')], {
  stdio: ['ignore', 2, 2],
});
