import type { Position, SourceFile } from './source.js';

export type PositionFinder = (offset: number, length?: number) => Position;

/** Turns offsets in a file into positions, in logarithmic time. */
export function positionFinder({ path, text }: SourceFile): PositionFinder {
  const lineStarts = [0];
  for (let end = text.indexOf('\n'); end !== -1; end = text.indexOf('\n', end + 1)) {
    lineStarts.push(end + 1);
  }
  return (offset, length) => {
    let low = 0;
    let high = lineStarts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((lineStarts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    const position = { path, line: low + 1, column: offset - (lineStarts[low] ?? 0) + 1 };
    return length === undefined ? position : { ...position, length };
  };
}
