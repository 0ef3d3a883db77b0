import type { Options } from '../config/tenon-config.js';
import { isFault } from '../diagnostics/diagnostic.js';
import type { StageContext } from '../ir/stage-context.js';
import { Builder } from '../pipeline/builder.js';
import { placeDiagnostics } from '../pipeline/place-diagnostics.js';
import { projectAt } from '../pipeline/project.js';
import { RecordingContext } from '../pipeline/files/recording-context.js';
import { EXIT_FAULT, printDiagnostics } from './terminal.js';

/** What a command works with. Whatever it reports to `context` is printed when it ends. */
export interface OpenProject {
  readonly options: Options;
  readonly context: StageContext;
  readonly hasFaults: () => boolean;
}

/** Loads the config for a command, prints the diagnostics, and sets the exit status. */
export async function withProject(
  configFile: string | undefined,
  work: (project: OpenProject) => Promise<void>,
): Promise<void> {
  const { config, inputs } = await new Builder(projectAt('.', configFile), 'compare').loadConfig();
  const context = new RecordingContext(inputs);
  config.diagnostics.forEach(context.report);
  const hasFaults = (): boolean => context.diagnostics.some(isFault);
  if (config.options !== undefined && !hasFaults()) {
    await work({ options: config.options, context, hasFaults });
  }
  printDiagnostics(await placeDiagnostics(context.diagnostics, config.file, inputs), inputs);
  if (hasFaults()) process.exitCode = EXIT_FAULT;
}
