import { reportIfUnchanged } from '../pipeline/last-run.js';
import { projectAt } from '../pipeline/project.js';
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

/** What to print, if nothing has changed since the last run. */
export async function lastReport(
  configFile: string | undefined,
): Promise<{ readonly warnings: string; readonly line: string } | undefined> {
  const report = await reportIfUnchanged<UpToDateReport>(projectAt('.', configFile));
  if (report === undefined) return undefined;
  const { outcome, warnings } = report;
  if (warnings && warnings.renderedFor !== terminalKey()) return undefined;
  const line = `${roundLine('Tenon', outcome, process.uptime() * 1000)}\n`;
  return { warnings: warnings?.text ?? '', line };
}
