import { relative, resolve, sep } from 'node:path';

/** The canonical form of a path: relative to the root, with forward slashes. */
export function projectPath(root: string, path: string): string {
  return relative(root, resolve(root, path)).replaceAll(sep, '/') || '.';
}
