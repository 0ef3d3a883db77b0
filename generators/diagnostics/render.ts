import type { Position } from '../ir/source.js';
import { isError, type PlacedDiagnostic } from './diagnostic.js';
import { excerpt, printable } from './excerpt.js';
import { painter, type Painter } from './painter.js';

export interface RenderOptions {
  /** A line of an input file, if there is one. */
  readonly sourceLine: (at: Position) => string | undefined;
  /** How to show a project path; by default, as it is. */
  readonly showPath?: (path: string) => string;
  readonly color?: boolean;
}

/** Each diagnostic with its code, place, source line, pointer and hint. */
export function renderDiagnostics(
  diagnostics: readonly PlacedDiagnostic[],
  options: RenderOptions,
): string {
  const paint = painter(options.color ?? false);
  return diagnostics.map((diagnostic) => render(diagnostic, options, paint)).join('\n');
}

function render(diagnostic: PlacedDiagnostic, options: RenderOptions, paint: Painter): string {
  const { severity, code, message, at, hint, related = [] } = diagnostic;
  const accent = isError(diagnostic) ? 'red' : 'yellow';
  const width = Math.max(...[diagnostic, ...related].map((part) => String(part.at.line).length));
  const margin = ' '.repeat(width);

  function place(position: Position, note: string): string[] {
    const { line, column } = position;
    const path = printable(options.showPath?.(position.path) ?? position.path);
    const heading = `${margin}${paint('dim', '-->')} ${path}:${line}:${column}${note}`;
    const text = options.sourceLine(position);
    if (text === undefined) return [heading];
    const { shown, pointer } = excerpt(text, position);
    return [
      heading,
      `${paint('dim', `${String(line).padStart(width)} |`)} ${shown}`.trimEnd(),
      `${paint('dim', `${margin} |`)} ${paint(accent, pointer)}`,
    ];
  }

  const prose = (text: string): string => text.split('\n').map(printable).join(`\n${margin}   `);
  const lines = [
    `${paint(accent, `${severity}[${code}]`)}: ${paint('bold', prose(message))}`,
    ...place(at, ''),
    ...related.flatMap((other) => place(other.at, `: ${prose(other.message)}`)),
    ...(hint === undefined ? [] : [`${margin} ${paint('cyan', 'hint')}: ${prose(hint)}`]),
  ];
  return `${lines.join('\n')}\n`;
}

/** Such as `2 errors, 1 warning`. */
export function countDiagnostics(diagnostics: readonly PlacedDiagnostic[]): string {
  const errors = diagnostics.filter(isError).length;
  return [counted(errors, 'error'), counted(diagnostics.length - errors, 'warning')]
    .filter((part) => !part.startsWith('0 '))
    .join(', ');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
