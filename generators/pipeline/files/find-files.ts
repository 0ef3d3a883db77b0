import { resolve } from 'node:path';
import picomatch from 'picomatch';
import { escapePath, globSync, type FileSystemAdapter } from 'tinyglobby';
import { disk } from '../../ir/disk.js';
import { compareText } from '../../ir/names.js';
import { Listings } from './listings.js';
import { projectPath } from './paths.js';

/** The files that match, in an order that is the same on every machine. */
export function findFiles(
  root: string,
  patterns: readonly string[],
  listings = new Listings(),
): string[] {
  // All that a walk asks of the file system. It passes the options that these functions assume.
  const fs = {
    readdirSync: listings.list,
    realpathSync: (path: string) => disk.realPath(path),
    statSync: (path: string) => disk.stat(path),
  } as unknown as FileSystemAdapter;
  const exclusions = patterns.filter((pattern) => pattern.startsWith('!'));
  const ignore = exclusions.map((pattern) => toGlob(root, pattern.slice(1)));
  const inclusions = patterns.filter((pattern) => pattern !== '' && !pattern.startsWith('!'));
  const named = ignore.length === 0 ? inclusions.filter((pattern) => isFile(root, pattern)) : [];
  const globs = inclusions.filter((one) => !named.includes(one)).map((one) => toGlob(root, one));
  const walk = (wanted: string[], skipped: string[]): string[] =>
    wanted.length === 0
      ? []
      : globSync(wanted, { cwd: root, ignore: skipped, expandDirectories: false, fs });
  const entersPackages = (glob: string): boolean => glob.includes('node_modules');
  const found = [
    ...named.map(forwardSlashes),
    ...walk(globs.filter(entersPackages), ignore),
    ...walk(
      globs.filter((glob) => !entersPackages(glob)),
      [...ignore, '**/node_modules/**'],
    ),
  ];
  return sortPaths(found.map((path) => projectPath(root, path)));
}

/** Those of some project paths that match, whether or not they are on disk. */
export function matchingPaths(
  root: string,
  paths: readonly string[],
  patterns: readonly string[],
): string[] {
  const matches = (path: string, pattern: string): boolean => {
    if (pattern === '') return false;
    const glob = projectPath(root, forwardSlashes(pattern));
    return path === glob || (glob !== '' && picomatch.isMatch(path, glob));
  };
  return paths.filter(
    (path) =>
      patterns.some((pattern) => !pattern.startsWith('!') && matches(path, pattern)) &&
      !patterns.some((pattern) => pattern.startsWith('!') && matches(path, pattern.slice(1))),
  );
}

export function sortPaths(paths: readonly string[]): string[] {
  return [...new Set(paths)].sort((left, right) =>
    compareText(left.normalize('NFC'), right.normalize('NFC')),
  );
}

/** A pattern that names an existing file, such as `app/(shop)/[id].graphql`, is taken literally. */
function toGlob(root: string, pattern: string): string {
  const path = forwardSlashes(pattern);
  return isFile(root, path) ? escapePath(path) : path;
}

/** Turns Windows separators into `/`, but keeps a backslash that escapes a glob character. */
export function forwardSlashes(pattern: string): string {
  return pattern.replace(/\\(?![()[\]{}!+@|])/g, '/');
}

function isFile(root: string, path: string): boolean {
  try {
    return disk.stat(resolve(root, forwardSlashes(path))).isFile();
  } catch {
    return false;
  }
}
