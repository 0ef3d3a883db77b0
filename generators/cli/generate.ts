import { isFault } from '../diagnostics/diagnostic.js';
import { counted, countDiagnostics } from '../diagnostics/render.js';
import { Builder } from '../pipeline/builder.js';
import { projectAt } from '../pipeline/project.js';
import { EXIT_FAULT, printDiagnostics, shownPath } from './terminal.js';

export interface GenerateFlags {
  readonly config?: string | undefined;
}

export async function runGenerate({ config }: GenerateFlags): Promise<void> {
  const project = projectAt('.', config);
  const build = await new Builder(project, 'write').build();
  printDiagnostics(build.diagnostics, build.inputs);
  if (build.diagnostics.some(isFault)) {
    console.error(`${countDiagnostics(build.diagnostics)}. Nothing was written.`);
    process.exitCode = EXIT_FAULT;
    return;
  }
  const folder = shownPath(project.root, build.config.options?.settings.output ?? '.');
  console.log(`Generated ${counted(build.files.length, 'file')} in ${folder}.`);
}
