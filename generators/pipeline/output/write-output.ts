import { mkdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { Change } from './plan-output.js';
import { describeError } from '../files/system-errors.js';
import { removeAbandoned, temporaryName } from './temporary-files.js';

/**
 * Writes every file under a temporary name first, and only then renames them into place. A full
 * disk or a read-only folder leaves the old output intact, and no reader sees half a file.
 */
export function writeOutput(root: string, changes: readonly Change[]): Diagnostic | undefined {
  const staged = new Map<string, string>();
  const folders = new Set<string>();
  let current = '';
  try {
    for (const { path, after } of changes) {
      if (after === undefined) continue;
      const folder = dirname(resolve(root, (current = path)));
      if (!folders.has(folder)) {
        if (mkdirSync(folder, { recursive: true }) === undefined) removeAbandoned(folder);
        folders.add(folder);
      }
      const temporary = join(folder, temporaryName());
      staged.set(path, temporary);
      writeFileSync(temporary, after);
    }
    const removed = changes.filter(({ after }) => after === undefined).map(({ path }) => path);
    for (const path of removed) rmSync(resolve(root, (current = path)), { force: true });
    for (const [path, temporary] of staged) renameSync(temporary, resolve(root, (current = path)));
    for (const path of removed) removeEmptyFolders(root, dirname(resolve(root, path)));
    return undefined;
  } catch (error) {
    for (const temporary of staged.values()) rmSync(temporary, { force: true });
    const message = `\`${current}\` cannot be written: ${describeError(error)}.`;
    return errorAt('output/unwritable', message, { config: ['output'] });
  }
}

function removeEmptyFolders(root: string, start: string): void {
  try {
    for (let folder = start; folder !== root; folder = dirname(folder)) rmdirSync(folder);
  } catch {
    // Stop at the first folder that is not empty.
  }
}
