import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join, resolve, sep } from 'node:path';
import { glob } from 'tinyglobby';
import { CONFIG_FILES } from '../../pipeline/project.js';
import { isWithin, realPath } from '../paths.js';

/** What a project without a config reads. */
const DEFAULT_FOLDERS = ['sql', 'schema', 'queries'];
const DEEPEST_CONFIG = 6;
/** A path that climbs out of its folder, up to its first wildcard. */
const OUTWARD_PATH = /['"`](?:\.\/)?(\.\.(?:\/[^/'"`*?{[$\n]+(?=[/'"`]))*)/g;

export function configIn(folder: string): string | undefined {
  return CONFIG_FILES.find((name) => existsSync(join(folder, name)));
}

export interface Roots {
  /** The folders above a file that have a config: all of them inside the workspace, or else the nearest. */
  readonly configured: readonly string[];
  /** Where a project without a config would read the file, if the workspace has no config above it. */
  readonly byDefault?: string | undefined;
}

/** Loading a config runs it, so a file from outside the workspace or from a package has no roots. */
export function rootsAbove(path: string, workspace: readonly string[]): Roots {
  const inWorkspace = (one: string): boolean => workspace.some((folder) => isWithin(folder, one));
  const isForeign = workspace.length > 0 && !inWorkspace(path);
  if (isForeign || path.split(sep).includes('node_modules')) return { configured: [] };
  const above = foldersAbove(path);
  const configured = above.filter(configIn).filter((one, index) => !index || inWorkspace(one));
  if (configured.some(inWorkspace)) return { configured };
  const byDefault = above
    .filter((folder) => DEFAULT_FOLDERS.includes(basename(folder)))
    .map(dirname)
    .find((root) => workspace.includes(root) || existsSync(join(root, 'package.json')));
  return { configured, byDefault };
}

function foldersAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path ? [] : [folder, ...foldersAbove(folder)];
}

/** A config that names files outside its own folder, as with `'../common/*.graphql'`. */
export interface OutwardConfig {
  readonly root: string;
  /** Absolute files and folders. */
  readonly reaches: readonly string[];
}

/** Judges the configs by their text, so that one runs only when a file that it names is opened. */
export async function outwardConfigs(folder: string): Promise<OutwardConfig[]> {
  const paths = await glob(
    CONFIG_FILES.map((name) => `**/${name}`),
    { cwd: folder, ignore: ['**/node_modules/**'], deep: DEEPEST_CONFIG, absolute: true },
  );
  return Promise.all(
    paths.map(async (path) => {
      const root = realPath(dirname(path));
      const text = await readFile(path, 'utf8').catch(() => '');
      const named = [...text.matchAll(OUTWARD_PATH)].map(([, way = '']) => resolve(root, way));
      return { root, reaches: named.map(realPath) };
    }),
  );
}
