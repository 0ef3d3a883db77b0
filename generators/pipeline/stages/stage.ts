import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { IndexExport } from '../../emit/emitted.js';
import type { StageContext } from '../../ir/stage-context.js';

/** One file of the output. */
export interface GeneratedFile {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** A part of the build that is run, or reused from the cache, as a whole. */
export interface Stage<Value> {
  /** Unique in a project, and shown as progress. */
  readonly name: string;
  /**
   * Everything that the result depends on, apart from what `run` reads through its context. It is
   * compared as JSON.
   */
  readonly settings: unknown;
  run(context: StageContext, hasErrors: () => boolean): Promise<StageOutput<Value>>;
}

export interface StageOutput<Value> {
  /** What later stages need, as plain data. */
  readonly value?: Value | undefined;
  readonly files?: readonly GeneratedFile[];
  readonly exports?: readonly IndexExport[];
  /** The stage read something that its context cannot track, such as a URL, so it is not cached. */
  readonly isVolatile?: boolean;
}

export interface StageResult<Value> {
  /** Lazy, because a run in which every stage is cached never needs the IR. */
  readonly value: () => Value | undefined;
  /** Equal for equal values; absent when there is no value. */
  readonly valueDigest: string | undefined;
  readonly files: readonly GeneratedFile[];
  readonly exports: readonly IndexExport[];
  readonly diagnostics: readonly Diagnostic[];
}
