import { planInit } from '../../generators/draft/init.js';
import { Inputs } from '../../generators/pipeline/files/inputs.js';
import { writeOutput } from '../../generators/pipeline/output/write-output.js';
import { scratchFolder, type Files } from '../support/project.js';

/** Does what `tenon init` does in a new folder with these files. */
export async function initFolder(files: Files) {
  const root = scratchFolder(files);
  const plan = await planInit(new Inputs(root));
  writeOutput(root, plan.changes);
  return {
    ...plan,
    root,
    notes: plan.diagnostics.map(({ code, message }) => `${code}: ${message}`),
  };
}
