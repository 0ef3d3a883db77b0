import { isError, type PlacedDiagnostic } from '../../diagnostics/diagnostic.js';
import { printable } from '../../diagnostics/excerpt.js';
import { painter } from '../../diagnostics/painter.js';
import { counted } from '../../diagnostics/render.js';
import { describeRound } from '../../pipeline/watch/describe-round.js';
import { isStyled, printDiagnostics, shownPath } from '../terminal.js';
import { DRIFT_MESSAGES, type Drift, type Reporter } from './reporter.js';

const MOST_DIFF_LINES = 60;

export function textReporter(): Reporter {
  let printed = new Set<string>();
  return (round, drift) => {
    const { diagnostics, inputs } = round.build;
    // In a watch, old warnings would bury each round's line.
    const isNews = (entry: PlacedDiagnostic): boolean =>
      isError(entry) || !printed.has(identity(entry));
    printDiagnostics(diagnostics.filter(isNews), inputs);
    printed = new Set(diagnostics.map(identity));
    if (drift !== undefined && drift.length > 0) printDrift(drift, inputs.root);
    else if (diagnostics.some(isError)) console.error(describeRound(round));
    else console.log(describeRound(round));
  };
}

function identity({ at, message }: PlacedDiagnostic): string {
  return `${at.path}\0${message}`;
}

function printDrift(drift: readonly Drift[], root: string): void {
  const paint = painter(isStyled(process.stdout));
  for (const { path, status, diff } of drift) {
    console.log(paint('bold', `${printable(shownPath(root, path))} ${DRIFT_MESSAGES[status]}`));
    const lines = diff.trimEnd().split('\n').map(printable);
    for (const line of lines.slice(0, MOST_DIFF_LINES)) {
      const style = { '+': 'green', '-': 'red', '@': 'cyan' } as const;
      const mark = line.charAt(0);
      console.log(mark === '+' || mark === '-' || mark === '@' ? paint(style[mark], line) : line);
    }
    const hidden = lines.length - MOST_DIFF_LINES;
    console.log(hidden > 0 ? `… and ${counted(hidden, 'more line')}\n` : '');
  }
  console.error(`Not current: ${counted(drift.length, 'generated file')}. Run \`tenon generate\`.`);
}
