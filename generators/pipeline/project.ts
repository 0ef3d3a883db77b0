import { existsSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Overlay } from './files/inputs.js';

export const CONFIG_FILES: readonly string[] = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map(
  (extension) => `codegen.${extension}`,
);

/** Where a project is, and where its config comes from. */
export interface Project {
  /** Absolute, with links resolved. */
  readonly root: string;
  /** The config file that was asked for. Without it or `config`, the root is searched for one. */
  readonly configFile?: string;
  /** A config that was passed as a value. */
  readonly config?: unknown;
  /** Texts to read in place of files. It is consulted afresh by each build. */
  readonly overlay?: Overlay;
}

/**
 * The project in `folder` or, if `configFile` is given, the one around that file. The file's path
 * is relative to `folder`.
 */
export function projectAt(folder: string, configFile?: string): Project {
  if (configFile === undefined) return { root: realFolder(resolve(folder)) };
  const path = resolve(folder, configFile);
  return { root: realFolder(dirname(path)), configFile: basename(path) };
}

function realFolder(path: string): string {
  if (existsSync(path) || dirname(path) === path) return realpathSync(path);
  return join(realFolder(dirname(path)), basename(path));
}
