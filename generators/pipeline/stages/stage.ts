import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import type { IndexExport } from '../../emit/emitted.js';
import type { StageContext } from '../../ir/stage-context.js';

/** One file of the output. */
export interface GeneratedFile {
  /** From the project's root, with forward slashes. */
  readonly path: string;
  readonly text: string;
}

/** A piece of the build that is redone, or kept, as a whole. */
export interface Stage<Value> {
  /** Unique in a project, and shown as progress. */
  readonly name: string;
  /** All that the result depends on besides what `run` reads through its context. As JSON. */
  readonly settings: unknown;
  run(context: StageContext, hasErrors: () => boolean): Promise<StageOutput<Value>>;
}

export interface StageOutput<Value> {
  /** What later stages need, as plain data. */
  readonly value?: Value | undefined;
  readonly files?: readonly GeneratedFile[];
  readonly exports?: readonly IndexExport[];
  /** The stage also read what its context cannot see, such as a URL, so it is never kept. */
  readonly isVolatile?: boolean;
}

export interface StageResult<Value> {
  /** Lazy, as a run that redoes nothing needs no IR. */
  readonly value: () => Value | undefined;
  /** Equal for equal values; absent when there is no value. */
  readonly valueDigest: string | undefined;
  readonly files: readonly GeneratedFile[];
  readonly exports: readonly IndexExport[];
  readonly diagnostics: readonly Diagnostic[];
}
