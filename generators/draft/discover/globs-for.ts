import { posix } from 'node:path';
import { escapePath } from 'tinyglobby';
import type { Globs } from '../../config/options.js';
import type { StageContext } from '../../ir/stage-context.js';

/**
 * Globs that match these files and any that are later added beside them. Other files that the globs
 * would match are excluded, unless they are harmless.
 */
export function globsFor(
  paths: readonly string[],
  context: StageContext,
  isHarmless: (path: string) => boolean = () => false,
): Globs {
  const groups = new Map<string, string[]>();
  for (const path of paths) {
    // Scripts are grouped apart, so that their globs stay narrow: a project has them everywhere.
    const key = `${path.split('/').slice(0, -1)[0] ?? ''}/${/\.m?[jt]sx?$/.test(path)}`;
    groups.set(key, [...(groups.get(key) ?? []), path]);
  }
  const patterns = [...groups.values()].flatMap((group) => {
    const folder = commonFolder(group);
    if (folder === '') return group;
    const extensions = [...new Set(group.map((path) => posix.extname(path).slice(1)))].sort();
    const ending = extensions.length > 1 ? `{${extensions.join(',')}}` : extensions.join('');
    const glob = `${escapePath(folder)}**/*.${ending}`;
    const strays = context
      .find([glob])
      .filter((path) => !paths.includes(path) && !isHarmless(path));
    const exclusions = new Set(strays.map((stray) => exclusionOf(stray, strays, paths)));
    return exclusions.size >= group.length ? group : [glob, ...exclusions];
  });
  return patterns.length === 1 ? patterns.join('') : patterns;
}

/** With its trailing slash; empty for the root. */
export function commonFolder(paths: readonly string[]): string {
  return (
    foldersOf(paths[0] ?? '').findLast((folder) =>
      paths.every((path) => path.startsWith(folder)),
    ) ?? ''
  );
}

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index + 1));
}

function exclusionOf(stray: string, strays: readonly string[], wanted: readonly string[]): string {
  const folder = foldersOf(stray).find((one) => !wanted.some((path) => path.startsWith(one)));
  const isShared =
    folder !== undefined && strays.some((path) => path !== stray && path.startsWith(folder));
  return isShared ? `!${escapePath(folder)}**` : `!${stray}`;
}
