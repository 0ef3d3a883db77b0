import { Builder } from '../../generators/pipeline/builder.js';
import { projectAt } from '../../generators/pipeline/project.js';
import { RecordingContext } from '../../generators/pipeline/files/recording-context.js';
import { writeOutput } from '../../generators/pipeline/output/write-output.js';
import { planScaffold } from '../../generators/draft/scaffold.js';

/** Does what `tenon scaffold KIND NAME` does, without starting a process. */
export async function scaffoldIn(root: string, kind?, name?: string, out?: string) {
  const { config, inputs } = await new Builder(projectAt(root), 'compile').loadConfig();
  const context = new RecordingContext(inputs);
  const draft = await planScaffold({ kind, name }, { options: config.options, context, out });
  const codes = context.diagnostics.map(({ code }) => code);
  if (codes.length === 0) writeOutput(root, draft.edits);
  return { ...draft, codes };
}
