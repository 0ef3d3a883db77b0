import { readdirSync, realpathSync } from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { forwardSlashes } from '../files/find-files.js';
import type { Footprint } from '../files/inputs.js';

const GLOB_CHARACTER = /[*?[\]{}()!\\]/;

/** The absolute paths to watch for the footprint's files: both symbolic links and their targets. */
export function watchedFiles(root: string, { files }: Footprint): Set<string> {
  const paths = files.map(([path]) => resolve(root, path));
  return new Set([...paths, ...paths.map(realPath)]);
}

/** Every folder in which a change could alter the footprint. Some may not exist yet. */
export function watchedFolders(
  root: string,
  files: Iterable<string>,
  { searches }: Footprint,
): Set<string> {
  const folders = new Set<string>([root]);

  // Creating, removing or renaming a folder raises an event only in its parent.
  function addWithParents(start: string): void {
    for (let folder = start; !folders.has(folder); folder = dirname(folder)) {
      folders.add(folder);
      if ((root + sep).startsWith(join(folder, sep))) return;
    }
  }

  const walked = new Set<string>();
  function addTree(folder: string): void {
    if (walked.has(realPath(folder))) return;
    walked.add(realPath(folder));
    folders.add(folder);
    for (const name of subfolders(folder)) addTree(join(folder, name));
  }

  for (const file of files) addWithParents(dirname(file));
  for (const pattern of new Set(searches.flatMap(([patterns]) => patterns))) {
    if (pattern.startsWith('!')) continue;
    const parts = forwardSlashes(pattern).split('/');
    const fixed = parts.findIndex(
      (part, index) => GLOB_CHARACTER.test(part) || index === parts.length - 1,
    );
    const base = resolve(root, parts.slice(0, fixed).join('/'));
    addWithParents(base);
    if (fixed < parts.length - 1 || pattern.includes('**')) addTree(base);
  }
  return folders;
}

/** The subfolders that a glob would search. */
function subfolders(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isDirectory() || entry.isSymbolicLink())
      .map(({ name }) => name)
      .filter((name) => name !== 'node_modules' && !name.startsWith('.'));
  } catch {
    return [];
  }
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}
