import type { PGlite } from '@electric-sql/pglite';
import { existsSync } from 'node:fs';
import { mkdir, readFile, rename, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { openPostgres } from 'tenon-codegen/postgres';
import type { Driver } from 'tenon-codegen/runtime';

/** Inside PGlite's own folder, so that installing another version discards it. */
const EMPTY_DATABASE = fileURLToPath(
  new URL('../../node_modules/@electric-sql/pglite/.cache/empty-database.tar', import.meta.url),
);

/** PostgreSQL at a URL, or else PGlite in a folder, or else PGlite in memory. */
export async function openDriver(
  url: string | undefined,
  dataDir: string | undefined,
): Promise<Driver> {
  if (!url) return openPostgres(await startPGlite(dataDir), { owned: true });
  const { Pool } = await import('pg');
  return openPostgres(new Pool({ connectionString: url }), { owned: true });
}

/** Making an empty database takes PGlite seconds, so a copy of the first is kept. */
async function startPGlite(dataDir: string | undefined): Promise<PGlite> {
  const { PGlite } = await import('@electric-sql/pglite');
  if (dataDir !== undefined) {
    if (existsSync(join(dataDir, 'PG_VERSION'))) return PGlite.create(dataDir);
    await mkdir(dataDir, { recursive: true });
  }
  const place = dataDir === undefined ? {} : { dataDir };
  const copy = await readFile(EMPTY_DATABASE).catch(() => undefined);
  if (copy) return PGlite.create({ ...place, loadDataDir: new Blob([copy]) });
  const pglite = await PGlite.create(place);
  // Without the copy, the next start is only slower.
  await keep(await pglite.dumpDataDir('none')).catch(() => undefined);
  return pglite;
}

async function keep(files: Blob): Promise<void> {
  const draft = `${EMPTY_DATABASE}.${crypto.randomUUID()}`;
  await mkdir(dirname(draft), { recursive: true });
  await writeFile(draft, new Uint8Array(await files.arrayBuffer()));
  await rename(draft, EMPTY_DATABASE);
}
