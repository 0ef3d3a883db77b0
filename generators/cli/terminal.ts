import { relative, resolve } from 'node:path';
import type { PlacedDiagnostic } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/excerpt.js';
import { renderDiagnostics } from '../diagnostics/render.js';
import type { Inputs } from '../pipeline/files/inputs.js';
import { sourceLines } from '../pipeline/place-diagnostics.js';

export const EXIT_ERROR = 1;
export const EXIT_USAGE = 2;

/** Whether the stream gets colour and progress; pipes and `NO_COLOR` get plain text. */
export function isStyled(stream: NodeJS.WriteStream): boolean {
  return stream.isTTY && !process.env['NO_COLOR'] && process.env['TERM'] !== 'dumb';
}

/** A project path as the shell knows it, so that terminals and editors can open it. */
export function shownPath(root: string, path: string): string {
  if (path.startsWith('<')) return path;
  return relative(process.cwd(), resolve(root, path)).replaceAll('\\', '/') || '.';
}

export function printDiagnostics(diagnostics: readonly PlacedDiagnostic[], inputs: Inputs): void {
  if (diagnostics.length > 0) process.stderr.write(diagnosticsText(diagnostics, inputs));
}

export function diagnosticsText(diagnostics: readonly PlacedDiagnostic[], inputs: Inputs): string {
  if (diagnostics.length === 0) return '';
  const text = renderDiagnostics(diagnostics, {
    sourceLine: sourceLines(inputs),
    showPath: (path) => shownPath(inputs.root, path),
    color: isStyled(process.stderr),
  });
  return `${text}\n`;
}

export function printCrash(error: unknown): void {
  console.error('Tenon failed. This is a bug in Tenon, not a mistake in your files:\n', error);
}

/** Names the running stage on one line of a terminal; without a name, clears that line. */
export function showProgress(stage?: string): void {
  if (!isStyled(process.stderr)) return;
  const line = stage === undefined ? '' : `Working on ${printable(stage)}…`;
  process.stderr.write(`\r\u001B[K${line.slice(0, (process.stderr.columns || 80) - 1)}`);
}
