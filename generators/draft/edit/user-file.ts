import { lstatSync, readFileSync, realpathSync } from 'node:fs';
import { resolve } from 'node:path';
import { errorAt } from '../../diagnostics/diagnostic.js';
import type { StageContext } from '../../ir/stage-context.js';
import { projectPath } from '../../pipeline/files/paths.js';

/** Whether anything exists at this path, including a broken link. */
export function isOccupied(root: string, path: string): boolean {
  try {
    return lstatSync(resolve(root, path), { throwIfNoEntry: false }) !== undefined;
  } catch {
    return true;
  }
}

/**
 * Reads a user's file for editing, with its byte-order mark and line ends intact. The returned path
 * has links resolved, so that replacing the file does not replace a link.
 */
export function readForEditing(
  path: string,
  context: StageContext,
): { path: string; text: string } | undefined {
  const at = { path, line: 1, column: 1 };
  if (context.read(path, at) === undefined) return undefined;
  const real = realpathSync(resolve(context.root, path));
  const bytes = readFileSync(real);
  const text = bytes.toString();
  if (!bytes.includes(0)) return { path: projectPath(context.root, real), text };
  context.report(
    errorAt('input/encoding', 'Tenon can add only to a UTF-8 file.', at, 'Save it as UTF-8.'),
  );
  return undefined;
}
