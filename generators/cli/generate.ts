import { isError } from '../diagnostics/diagnostic.js';
import { startDiskLog } from '../ir/disk.js';
import { Builder, type Build } from '../pipeline/builder.js';
import { saveLastRun } from '../pipeline/last-run.js';
import { projectAt } from '../pipeline/project.js';
import { describeOutcome } from '../pipeline/watch/describe-round.js';
import { terminalKey, type UpToDateReport } from './last-report.js';
import { reporterFor } from './report/index.js';
import type { BuildFlags } from './report/reporter.js';
import { diagnosticsText, EXIT_ERROR, showProgress } from './terminal.js';

export async function runGenerate({ config, format }: BuildFlags): Promise<void> {
  const project = projectAt('.', config);
  const log = startDiskLog();
  const build = await new Builder(project, 'write', showProgress).build();
  reporterFor(format)({ build, changed: [], milliseconds: performance.now() });
  if (build.diagnostics.some(isError)) process.exitCode = EXIT_ERROR;
  else saveLastRun(project, build, log, upToDateReport(build));
}

function upToDateReport(build: Build): UpToDateReport {
  const text = diagnosticsText(build.diagnostics, build.inputs);
  return {
    outcome: describeOutcome({ ...build, changes: [] }),
    warnings: text === '' ? undefined : { text, renderedFor: terminalKey() },
  };
}
