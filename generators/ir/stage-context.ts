import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Place, SourceFile } from './source.js';

/** All that a stage knows of the outside. Reading only through it makes stages cacheable. */
export interface StageContext {
  /** The absolute project root, for resolving packages. It must never reach the output. */
  readonly root: string;
  /** Reads one file. When that fails, reports why (at `wantedAt` if it is missing). */
  read(path: string, wantedAt: Place): SourceFile | undefined;
  /** Reads one file that need not be there or be text, and reports nothing. */
  peek(path: string): SourceFile | undefined;
  /** The paths that match, sorted. A pattern that starts with `!` excludes. */
  find(patterns: readonly string[]): readonly string[];
  /** Finds and reads a glob option's files, and reports a pattern that must match but does not. */
  readAll(glob: GlobOption): readonly SourceFile[];
  report(diagnostic: Diagnostic): void;
  /**
   * Keeps a value between the rounds of a watch, until one of `dependsOn` differs (by `===`).
   * `compute` must not read or report, as a later round would miss that: return what it finds.
   */
  memo<T>(key: string, dependsOn: readonly unknown[], compute: () => T): T;
  /** For slow answers that outlast a change to the stage's files. */
  readonly cache: TextCache;
  /** More rounds are sure to follow the first, so an engine that is slow to start should stay open. */
  readonly expectsEdits?: boolean;
  /** Whether an unchanged file may keep its last result for now, since no one is looking at it. */
  mayLag?(path: string): boolean;
}

/** Text kept between runs. It may be gone or out of date, so an entry must say what it holds for. */
export interface TextCache {
  read(name: string): string | undefined;
  write(name: string, text: string): void;
}

export interface GlobOption {
  readonly patterns: readonly string[];
  /** Where the user wrote it. Absent when matching nothing is no error, as for a default. */
  readonly requiredAt?: Place;
}
