import type { Cost } from './measure.js';

const COLUMNS = ['Work', 'Tenon', 'Peer', 'Ratio', 'Target', '', 'CPU time', 'Memory'];

/** `BENCH_ROWS` is a pattern for the rows to measure. */
export function isWanted(work: string): boolean {
  return new RegExp(process.env['BENCH_ROWS'] ?? '').test(work);
}

export function printHeading(): void {
  printCells(COLUMNS);
  printCells(COLUMNS.map(() => '---'));
}

/** Elapsed time is the main ratio. Those of CPU time and of memory stand beside it. */
export function printCosts(work: string, ours: Cost, theirs: Cost, target?: number): void {
  const beside = (key: keyof Cost, unit: string): string =>
    `${ours[key].toFixed(0)} / ${theirs[key].toFixed(0)} ${unit} = ${(ours[key] / theirs[key]).toFixed(2)}`;
  const cells = ratioCells(work, 'ms', ours.elapsed, theirs.elapsed, target);
  printCells([...cells, beside('cpu', 'ms'), beside('megabytes', 'MB')]);
}

export function printRow(...row: Parameters<typeof ratioCells>): void {
  printCells([...ratioCells(...row), '', '']);
}

function ratioCells(
  work: string,
  unit: string,
  ours: number,
  theirs: number,
  target?: number,
): string[] {
  const ratio = ours / theirs;
  const verdict =
    target === undefined ? ['', ''] : [`${target}`, ratio <= target ? 'met' : 'missed'];
  const amounts = [ours, theirs].map((amount) => `${amount.toFixed(0)} ${unit}`);
  return [work, ...amounts, ratio.toFixed(2), ...verdict];
}

function printCells(cells: readonly string[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}
