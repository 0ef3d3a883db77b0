import type { Options } from '../config/tenon-config.js';
import { isError } from '../diagnostics/diagnostic.js';
import type { StageContext } from '../ir/stage-context.js';
import { Builder } from '../pipeline/builder.js';
import { placeDiagnostics } from '../pipeline/place-diagnostics.js';
import { projectAt } from '../pipeline/project.js';
import { RecordingContext } from '../pipeline/files/recording-context.js';
import { EXIT_ERROR, printDiagnostics } from './terminal.js';

/** What a command works with. Whatever it reports to `context` is printed when it ends. */
export interface OpenProject {
  readonly options: Options;
  readonly context: StageContext;
  readonly hasErrors: () => boolean;
}

/** Loads the config for a command, prints the diagnostics, and sets the exit status. */
export async function withProject(
  configFile: string | undefined,
  work: (project: OpenProject) => Promise<void>,
): Promise<void> {
  const { config, inputs } = await new Builder(projectAt('.', configFile), 'compare').loadConfig();
  const context = new RecordingContext(inputs);
  config.diagnostics.forEach(context.report);
  const hasErrors = (): boolean => context.diagnostics.some(isError);
  if (config.options !== undefined && !hasErrors()) {
    await work({ options: config.options, context, hasErrors });
  }
  printDiagnostics(await placeDiagnostics(context.diagnostics, config.file, inputs), inputs);
  if (hasErrors()) process.exitCode = EXIT_ERROR;
}
