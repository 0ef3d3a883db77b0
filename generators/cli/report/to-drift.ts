import { structuredPatch, type StructuredPatchHunk } from 'diff';
import type { Change } from '../../pipeline/output/plan-output.js';
import type { Drift } from './reporter.js';

/** Finding the shortest diff takes time by the square of its length. */
const MOST_EDITS = 2000;

export function toDrift({ path, before, after }: Change): Drift {
  const status = after === undefined ? 'obsolete' : before === undefined ? 'missing' : 'changed';
  const [old, wanted] = [before ?? '', after ?? ''];
  const patch = structuredPatch(path, path, old, wanted, '', '', {
    context: 2,
    maxEditLength: MOST_EDITS,
  });
  const hunks = patch?.hunks ?? [wholeFile(old, wanted)];
  const lines = hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
    `@@ -${oldStart},${oldLines} +${newStart},${newLines} @@`,
    ...lines,
  ]);
  const [first] = hunks;
  const line = first
    ? Math.max(1, first.oldStart + first.lines.findIndex((text) => text[0] !== ' '))
    : 1;
  return { path, status, line, diff: [`--- ${path}`, `+++ ${path}`, ...lines, ''].join('\n') };
}

function wholeFile(before: string, after: string): StructuredPatchHunk {
  const marked = (mark: string, text: string): string[] =>
    text === ''
      ? []
      : text
          .replace(/\n$/, '')
          .split('\n')
          .map((line) => mark + line);
  const [removed, added] = [marked('-', before), marked('+', after)];
  return {
    oldStart: 1,
    oldLines: removed.length,
    newStart: 1,
    newLines: added.length,
    lines: [...removed, ...added],
  };
}
