import { build } from 'esbuild';
import { cpSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { readJson, root } from './install.js';

/**
 * Writes `dist/cjs`, for Jest and for `module: node16`, neither of which can require an ES module.
 * @param {string} dist with the ES modules and their declarations in it
 */
export async function writeCommonjs(dist) {
  const outdir = join(dist, 'cjs');
  /** @type {import('esbuild').BuildOptions} */
  const options = {
    absWorkingDir: root,
    format: 'cjs',
    platform: 'node',
    target: 'es2022',
    outdir,
  };
  await build({
    ...options,
    entryPoints: readdirSync(join(root, 'runtime'), { recursive: true, encoding: 'utf8' })
      .filter((path) => /(?<!\.d)\.tsx?$/.test(path))
      .map((path) => join('runtime', path)),
    outbase: '.',
    supported: { 'dynamic-import': false },
    // Only the browser's driver reads it, and bundlers take the ES modules.
    logOverride: { 'empty-import-meta': 'silent' },
  });
  await build({
    ...options,
    entryPoints: ['generators/commonjs/index.ts', 'generators/commonjs/testing.ts'],
    bundle: true,
    external: ['tenon-codegen'],
  });
  // The toolkit's other entries only ever run on Node's own loader.
  for (const entry of Object.values(readJson('package.json').exports)) {
    const file = entry.require?.default;
    if (!file || existsSync(join(root, file))) continue;
    const path = posix.relative(posix.dirname(file), entry.default);
    writeFileSync(join(root, file), `Object.assign(exports, require('${path}'));\n`);
  }
  cpSync(join(dist, 'types'), join(outdir, 'types'), { recursive: true });
  const manifest = { type: 'commonjs', sideEffects: false };
  writeFileSync(join(outdir, 'package.json'), JSON.stringify(manifest));
}
