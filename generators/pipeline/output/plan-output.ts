import { posix, resolve } from 'node:path';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { InputFile } from '../files/input-file.js';
import type { Inputs } from '../files/inputs.js';
import type { GeneratedFile } from '../stages/stage.js';
import { findAbandoned } from './temporary-files.js';

/** One file that differs from what it should be. Without `after`, it is to be removed. */
export interface Change {
  readonly path: string;
  readonly before: string | undefined;
  readonly after: string | undefined;
}

/** Compares the files with the disk. `owned` are the paths that Tenon is known to have written. */
export function planOutput(
  files: readonly GeneratedFile[],
  owned: ReadonlySet<string>,
  outputs: Inputs,
  report: (diagnostic: Diagnostic) => void,
): Change[] {
  const wanted = new Set(files.map(({ path }) => path));
  const removals = [...owned]
    .filter((path) => !wanted.has(path) && isRemovable(outputs.file(path)))
    .map((path) => ({ path, before: outputs.file(path).shownText, after: undefined }));
  // On a file system that ignores case, removing `Shop.ts` also removes `shop.ts`, which must then
  // be written even if it is unchanged.
  const removed = new Set(removals.map(({ path }) => foldCase(path)));
  const writes = files.flatMap(({ path, text }) => {
    const file = outputs.file(path);
    const before = file.shownText;
    // Git may have checked the file out with CRLF.
    const isSame =
      before === text || (text.includes('\r') && before === text.replace(/\r\n?/g, '\n'));
    if (isSame && file.source !== undefined && !removed.has(foldCase(path))) return [];
    if (file.exists && (before === undefined || !(owned.has(path) || file.isMarked))) {
      report(inTheWay(path));
    }
    return [{ path, before, after: text }];
  });
  return [...removals, ...writes];
}

/** Removes the temporary files that a killed run left beside any of these paths. */
export function planCleanUp(root: string, paths: readonly string[]): Change[] {
  return [...new Set(paths.map((path) => posix.dirname(path)))].flatMap((folder) =>
    findAbandoned(resolve(root, folder)).map((name) => ({
      path: posix.join(folder, name),
      before: '',
      after: undefined,
    })),
  );
}

/** Reports paths that macOS and Windows would treat as the same file. */
export function pathClashes(files: readonly GeneratedFile[]): Diagnostic[] {
  const seen = new Map<string, string>();
  return files.flatMap(({ path }) => {
    const other = seen.get(foldCase(path));
    seen.set(foldCase(path), path);
    if (other === undefined) return [];
    const message =
      other === path
        ? `Two inputs would both be written to \`${path}\`.`
        : `\`${other}\` and \`${path}\` would be one file where names ignore case.`;
    return [errorAt('output/path-clash', message, { config: [] }, 'Rename one of their inputs.')];
  });
}

function foldCase(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

/** A source file whose header was removed now belongs to the user. Data files have no header. */
function isRemovable(file: InputFile): boolean {
  return file.source !== undefined && (file.isMarked || !/\.[cm]?[jt]sx?$/.test(file.path));
}

function inTheWay(path: string): Diagnostic {
  return errorAt(
    'output/in-the-way',
    `Tenon did not generate \`${path}\`, and will not overwrite it.`,
    { path, line: 1, column: 1 },
    'Move it, or set `output` to another folder.',
  );
}
