import { isError } from '../../diagnostics/diagnostic.js';
import { printable } from '../../diagnostics/excerpt.js';
import { counted, countDiagnostics } from '../../diagnostics/render.js';
import type { Build } from '../builder.js';
import { isManifest } from '../output/manifest.js';
import type { Round } from './watch-project.js';

const MOST_FILES_NAMED = 2;

/** One line: what changed, what that did to the output, and how long it took. */
export function describeRound({ build, changed, milliseconds }: Round): string {
  const names = changed.slice(0, MOST_FILES_NAMED).map(printable).join(', ');
  const more =
    changed.length > MOST_FILES_NAMED ? ` and ${changed.length - MOST_FILES_NAMED} more` : '';
  const cause = changed.length === 0 ? 'Tenon' : `${names}${more} changed`;
  return roundLine(cause, describeOutcome(build), milliseconds);
}

export function roundLine(cause: string, outcome: string, milliseconds: number): string {
  const time =
    milliseconds < 1000
      ? `${Math.round(milliseconds)} ms`
      : `${(milliseconds / 1000).toFixed(1)} s`;
  return `${cause}: ${outcome} (${time})`;
}

export function describeOutcome({ diagnostics, changes, files }: Build): string {
  const problems = countDiagnostics(diagnostics);
  if (diagnostics.some(isError)) return `${problems}; nothing was written`;
  const shown = changes.filter(({ path }) => !isManifest(path));
  const removed = shown.filter(({ after }) => after === undefined).length;
  const parts = [
    shown.length > removed &&
      `wrote ${shown.length - removed} of ${counted(files.length, 'generated file')}`,
    removed > 0 && `removed ${counted(removed, 'file')}`,
    shown.length === 0 && `${counted(files.length, 'generated file')} up to date`,
    problems,
  ];
  return parts.filter(Boolean).join(', ');
}
