import { relative, resolve, sep } from 'node:path';

/** The one spelling of a path: from the root, with forward slashes. */
export function projectPath(root: string, path: string): string {
  return relative(root, resolve(root, path)).replaceAll(sep, '/') || '.';
}
