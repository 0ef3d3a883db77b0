import { DEFAULT_SQL_FILES } from '../../config/sql-config.js';
import type { Options } from '../../config/tenon-config.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { Change } from '../../pipeline/output/plan-output.js';
import { isOccupied, readForEditing } from './user-file.js';

export interface Scaffolding {
  readonly options: Options;
  readonly context: StageContext;
  /** The file that the user named, from the project's root. */
  readonly out: string | undefined;
}

/** The result of scaffolding one repository or one set of models. */
export interface Draft {
  readonly edits: readonly Edit[];
  /** What the user has to do next. */
  readonly advice: readonly string[];
}

export interface Edit extends Change {
  /** The names of what was added. Empty if the file already had everything. */
  readonly added: readonly string[];
}

export function sqlPatterns({ sql }: Options): readonly string[] {
  return sql?.files ?? DEFAULT_SQL_FILES;
}

export interface OpenFile {
  readonly path: string;
  /** Absent when there is no such file yet. */
  readonly text: string | undefined;
}

/** Opens a file to add to. If it exists but cannot be edited, reports why and returns nothing. */
export function openFile(path: string, context: StageContext): OpenFile | undefined {
  return isOccupied(context.root, path) ? readForEditing(path, context) : { path, text: undefined };
}

/** Converts `added` to the line ends that `existing` uses. */
export function inStyleOf(existing: string, added: string): string {
  return existing.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added;
}

/** Appends `added` to `existing`, with an empty line between them. */
export function appended(existing: string, added: string): string {
  if (added === '') return existing;
  const ends =
    existing.trim() === '' ? 2 : (/(\r?\n){0,2}$/.exec(existing)?.[0].split('\n').length ?? 1) - 1;
  return existing + inStyleOf(existing, '\n'.repeat(2 - ends) + added);
}
