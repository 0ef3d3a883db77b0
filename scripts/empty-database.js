import { build } from 'esbuild';
import { hash } from 'node:crypto';
import { copyFileSync, existsSync, mkdirSync, renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readJson, root } from './install.js';

/**
 * Ships the files of an empty PostgreSQL database, which would otherwise take most of a user's first
 * run. They take seconds to make, so they are kept between builds.
 * @param {string} dist
 */
export async function writeEmptyDatabase(dist) {
  const { version } = readJson('node_modules/@electric-sql/pglite/package.json');
  const { outputFiles } = await build({
    entryPoints: [join(root, 'generators/sql/postgres/empty-database.ts')],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  const code = outputFiles[0]?.text ?? '';
  /** @type {typeof import('../generators/sql/postgres/empty-database.js')} */
  const maker = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const kept = join(root, 'node_modules/.cache/tenon-build', hash('sha256', version + code));
  if (!existsSync(kept)) {
    const { PGlite } = await import('@electric-sql/pglite');
    const pglite = await maker.startPglite(PGlite, {});
    mkdirSync(dirname(kept), { recursive: true });
    writeFileSync(`${kept}.${process.pid}`, await maker.packEmptyDatabase(pglite, 9));
    renameSync(`${kept}.${process.pid}`, kept);
    await pglite.close();
  }
  copyFileSync(kept, join(dist, maker.shippedName(version)));
}
