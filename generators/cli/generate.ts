import { isError } from '../diagnostics/diagnostic.js';
import { Builder } from '../pipeline/builder.js';
import { projectAt } from '../pipeline/project.js';
import { reporterFor } from './report/index.js';
import type { BuildFlags } from './report/reporter.js';
import { EXIT_ERROR, showProgress } from './terminal.js';

export async function runGenerate({ config, format }: BuildFlags): Promise<void> {
  const build = await new Builder(projectAt('.', config), 'write', showProgress).build();
  reporterFor(format)({ build, changed: [], milliseconds: performance.now() });
  if (build.diagnostics.some(isError)) process.exitCode = EXIT_ERROR;
}
