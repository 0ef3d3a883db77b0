import { realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { WorkspaceFolder } from './messages.js';

/** The path in a URI. VS Code calls a file that has a name and was never saved `untitled:/…`. */
export function pathOfUri(uri: string): string | undefined {
  try {
    return fileURLToPath(uri.replace(/^untitled:(?=\/)/, 'file:'));
  } catch {
    return undefined;
  }
}

/** Resolves links, as far as the path exists. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return dirname(path) === path ? path : join(realPath(dirname(path)), basename(path));
  }
}

export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** The URI of a file that is not open, by the name that the editor has for its folder. */
export function uriOfPath(path: string, folders: readonly WorkspaceFolder[]): string {
  const folder = folders.find((one) => isWithin(one.path, path));
  return pathToFileURL(folder ? join(folder.shown, relative(folder.path, path)) : path).href;
}
