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

/** What scaffolding one thing comes to. */
export interface Draft {
  readonly edits: readonly Edit[];
  /** What the user has to do next. */
  readonly advice: readonly string[];
}

export interface Edit extends Change {
  /** The names of what is new; empty when the file has it all. */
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

/** Nothing when the file is there but cannot be added to, which is then reported. */
export function openFile(path: string, context: StageContext): OpenFile | undefined {
  return isOccupied(context.root, path) ? readForEditing(path, context) : { path, text: undefined };
}

/** New text with the line ends of the file that it goes into. */
export function inStyleOf(existing: string, added: string): string {
  return existing.includes('\r\n') ? added.replaceAll('\n', '\r\n') : added;
}

/** The text with more after it, and an empty line between. */
export function appended(existing: string, added: string): string {
  if (added === '') return existing;
  const ends =
    existing.trim() === '' ? 2 : (/(\r?\n){0,2}$/.exec(existing)?.[0].split('\n').length ?? 1) - 1;
  return existing + inStyleOf(existing, '\n'.repeat(2 - ends) + added);
}
