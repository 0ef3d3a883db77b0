import { reportIfUnchanged } from '../pipeline/last-run.js';
import type { Project } from '../pipeline/project.js';
import { roundLine } from '../pipeline/watch/describe-round.js';
import { isStyled } from './terminal.js';

/** What `generate` and `check` print for a project that is up to date. */
export interface UpToDateReport {
  readonly outcome: string;
  readonly warnings?: { readonly text: string; readonly renderedFor: string } | undefined;
}

/** What the text of a diagnostic depends on, besides the project. */
export function terminalKey(): string {
  return `${isStyled(process.stderr)} ${process.cwd()}`;
}

/** Prints the last run's report, if it still holds. Returns whether it did. */
export async function repeatReport(project: Project): Promise<boolean> {
  const report = await reportIfUnchanged<UpToDateReport>(project);
  if (report === undefined) return false;
  const { outcome, warnings } = report;
  if (warnings && warnings.renderedFor !== terminalKey()) return false;
  if (warnings) process.stderr.write(warnings.text);
  process.stdout.write(`${roundLine('Tenon', outcome, performance.now())}\n`);
  return true;
}
