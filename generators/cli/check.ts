import { isError } from '../diagnostics/diagnostic.js';
import { Builder } from '../pipeline/builder.js';
import { projectAt } from '../pipeline/project.js';
import { reporterFor } from './report/index.js';
import type { BuildFlags } from './report/reporter.js';
import { EXIT_ERROR, showProgress } from './terminal.js';

export async function runCheck({ config, format }: BuildFlags): Promise<void> {
  const build = await new Builder(projectAt('.', config), 'compare', showProgress).build();
  const { changes, diagnostics } = build;
  const drift =
    changes.length === 0 ? [] : changes.map((await import('./report/to-drift.js')).toDrift);
  reporterFor(format)({ build, changed: [], milliseconds: performance.now() }, drift);
  if (drift.length > 0 || diagnostics.some(isError)) process.exitCode = EXIT_ERROR;
}
