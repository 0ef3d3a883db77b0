import { mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Change } from './plan-output.js';
import { describeError } from '../files/system-errors.js';
import { isManifest, joinManifests } from './manifest.js';
import { temporaryName } from './temporary-files.js';

/**
 * Writes every file under a temporary name first, and only then renames them into place. A full
 * disk or a read-only folder leaves the old output intact, and no reader sees half a file.
 *
 * Meanwhile the manifest lists both the old files and the new, so that whenever this is killed, the
 * next run knows of everything that it may have left. `listed` are the old ones.
 */
export function writeOutput(
  root: string,
  changes: readonly Change[],
  listed: ReadonlySet<string> = new Set(),
): Diagnostic | undefined {
  const temporaries: string[] = [];
  let current = '';
  /** Gives the step that puts the text in place. */
  function stage(path: string, text: string): () => void {
    const target = resolve(root, (current = path));
    mkdirSync(dirname(target), { recursive: true });
    const temporary = join(dirname(target), temporaryName());
    temporaries.push(temporary);
    writeFileSync(temporary, text);
    return () => renameSync(temporary, resolve(root, (current = path)));
  }

  const manifest = changes.find(({ path }) => isManifest(path));
  const files = changes.filter((change) => change !== manifest);
  const remove = (path: string): void => rmSync(resolve(root, (current = path)), { force: true });
  const stepTo = (path: string, text: string | undefined): (() => void) =>
    text === undefined ? () => remove(path) : stage(path, text);
  let undo: (() => void) | undefined;
  try {
    if (manifest?.after !== undefined) {
      const restore = stepTo(manifest.path, manifest.before);
      stage(manifest.path, joinManifests(manifest, listed))();
      undo = restore;
    }
    const writes = files.flatMap(({ path, after }) =>
      after === undefined ? [] : stage(path, after),
    );
    const finish = manifest && stepTo(manifest.path, manifest.after);
    undo = undefined;
    const removed = files.filter(({ after }) => after === undefined).map(({ path }) => path);
    removed.forEach(remove);
    for (const write of writes) write();
    removeEmptyFolders(root, manifest ? [...removed, ...listed] : removed);
    finish?.();
    return undefined;
  } catch (error) {
    const message = `\`${current}\` cannot be written: ${describeError(error)}.`;
    undo?.();
    return errorAt('output/unwritable', message, { config: ['output'] });
  } finally {
    for (const temporary of temporaries) rmSync(temporary, { force: true });
    if (manifest) removeEmptyFolders(root, [manifest.path]);
  }
}

function removeEmptyFolders(root: string, paths: readonly string[]): void {
  for (const start of new Set(paths.map((path) => dirname(resolve(root, path))))) {
    try {
      for (let folder = start; folder !== root; folder = dirname(folder)) rmdirSync(folder);
    } catch {
      // Stop at the first folder that is not empty.
    }
  }
}
