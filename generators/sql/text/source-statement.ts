import type { PositionFinder } from '../../ir/position-finder.js';
import type { Position, SourceFile } from '../../ir/source.js';
import type { Token } from './tokenize.js';

/** A stretch of text, by offsets. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One statement as the user wrote it, without its semicolon. Offsets are in the file. */
export interface SourceStatement extends Span {
  readonly file: SourceFile;
  readonly locate: PositionFinder;
  /** Without comments; never empty. */
  readonly tokens: readonly Token[];
  /** The comments above it and inside it. */
  readonly comments: readonly Token[];
  /** The file's SQLDelight imports: full names by simple name. */
  readonly imports: ReadonlyMap<string, string>;
}

/** Where a part of the statement is; by default, its first word. */
export function placeOf(statement: SourceStatement, span?: Span): Position {
  return span === undefined
    ? statement.locate(statement.start)
    : statement.locate(span.start, span.end - span.start);
}

/** From the first of the tokens to the last. */
export function spanOf(tokens: readonly Span[]): Span {
  return { start: tokens[0]?.start ?? 0, end: tokens.at(-1)?.end ?? 0 };
}

/** The statement's first keyword, in upper case. */
export function verbOf(statement: SourceStatement): string {
  return statement.tokens[0]?.key ?? '';
}
