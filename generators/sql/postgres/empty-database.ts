import type { Extension, PGlite } from '@electric-sql/pglite';
import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { favourWasmStartUp } from './wasm-flags.js';

/** PostgreSQL clears its buffers and its first log segment as it starts, 144 MB by default. */
const INITDB_OPTIONS = ['-c', 'shared_buffers=4MB', '--wal-segsize=1'];
/** Starting from a copy sets off a progress timer that would never stop. */
const START_OPTIONS = ['-c', 'log_startup_progress_interval=0'];
/** The file of `pg_class`, from which `CREATE DATABASE` learns what a template holds. */
const RELATION_LIST = '1259';

/** Starts from the packed files of an empty database. Without them it makes new ones, which is slow. */
export function startPglite(
  pgliteClass: typeof PGlite,
  extensions: Record<string, Extension>,
  packed?: Uint8Array,
): Promise<PGlite> {
  favourWasmStartUp();
  // PGlite 0.3 takes no options for PostgreSQL.
  const defaults = pgliteClass.defaultStartParams as string[] | undefined;
  return pgliteClass.create({
    extensions,
    ...(defaults && { startParams: [...defaults, ...START_OPTIONS] }),
    ...(packed
      ? { loadDataDir: new Blob([gunzipSync(packed)]) }
      : { initDbStartParams: INITDB_OPTIONS }),
  });
}

/**
 * Packs the files of a new PGlite, less two thirds of them: the log segments that wait to be reused,
 * and the tables of the template databases, to which no statement can connect.
 */
export async function packEmptyDatabase(pglite: PGlite, level: number): Promise<Buffer> {
  const { FS } = pglite.Module;
  const { rows } = await pglite.query<{ data: string; segment: string; template: number }>(
    `SELECT current_setting('data_directory') AS data, oid::int AS template,
       pg_walfile_name(pg_current_wal_insert_lsn()) AS segment
     FROM pg_database WHERE datname <> current_database()`,
  );
  const numbered = (folder: string): string[] =>
    FS.readdir(folder).filter((name: string) => /^\d/.test(name));
  for (const { data, segment, template } of rows) {
    const [tables, log] = [`${data}/base/${template}`, `${data}/pg_wal`];
    for (const name of numbered(log)) if (name > segment) FS.unlink(`${log}/${name}`);
    for (const name of numbered(tables)) {
      if (name === RELATION_LIST) FS.truncate(`${tables}/${name}`, 0);
      else FS.unlink(`${tables}/${name}`);
    }
  }
  return gzipSync(await (await pglite.dumpDataDir('none')).arrayBuffer(), { level });
}

/** PGlite changes its files' format only with its minor version, so `0.6.3` gives `pglite-0.6`. */
export function shippedName(pgliteVersion: string): string {
  return `pglite-${pgliteVersion.replace(/\.\d+$/, '')}.tar.gz`;
}

/** The empty database that Tenon's package holds, if it is for this version of PGlite. */
export function readShipped(pgliteVersion: string): Buffer | undefined {
  try {
    return readFileSync(new URL(`../${shippedName(pgliteVersion)}`, import.meta.url));
  } catch {
    return undefined;
  }
}
