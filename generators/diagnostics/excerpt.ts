import type { Position } from '../ir/source.js';

const MOST_BEFORE = 80;
const MOST_AFTER = 80;
const WORD = /^(?:[\p{L}\p{N}\p{M}_$]+|'[^']*'|"[^"]*")/u;
const WIDE = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{Emoji_Presentation}]/gu;

/** The part of a line around a position, and the pointer that goes beneath it. */
export function excerpt(line: string, at: Position): { shown: string; pointer: string } {
  const start = Math.max(0, at.column - 1);
  // A minified file is one line of megabytes.
  const cutBefore = start > MOST_BEFORE ? '…' : '';
  const cutAfter = line.length > start + MOST_AFTER ? '…' : '';
  const before = printable(cutBefore + line.slice(Math.max(0, start - MOST_BEFORE), start));
  const after = line.slice(start, start + MOST_AFTER);
  const marked = after.slice(0, markedLength(after, at));
  return {
    shown: before + printable(after) + cutAfter,
    pointer: ' '.repeat(columns(before)) + '^'.repeat(Math.max(1, columns(printable(marked)))),
  };
}

/** How much of `rest`, the line from the position on, the position points at. */
export function markedLength(rest: string, at: Position): number {
  return at.length ?? WORD.exec(rest)?.[0].length ?? 1;
}

/** Input must not move a terminal's cursor or reorder what it shows. */
export function printable(text: string): string {
  return text.replaceAll('\t', '  ').replace(/[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

function columns(text: string): number {
  return [...text.replace(/\p{M}/gu, '').replace(WIDE, '  ')].length;
}
