import { isError } from '../diagnostics/diagnostic.js';
import { counted } from '../diagnostics/render.js';
import { planInit, type InitPlan } from '../draft/init.js';
import { Inputs } from '../pipeline/files/inputs.js';
import { placeDiagnostics } from '../pipeline/place-diagnostics.js';
import { projectAt } from '../pipeline/project.js';
import { writeOutput } from '../pipeline/output/write-output.js';
import { installSteps } from './install-steps.js';
import { EXIT_ERROR, printDiagnostics, shownPath } from './terminal.js';
import { hasDemo } from '../draft/starter.js';

export async function runInit({ config }: { readonly config?: string | undefined }): Promise<void> {
  const { root, configFile } = projectAt('.', config);
  const inputs = new Inputs(root);
  const plan = await planInit(inputs, configFile);
  const failure = writeOutput(root, plan.changes);
  const diagnostics = [...plan.diagnostics, ...(failure ? [failure] : [])];
  printDiagnostics(await placeDiagnostics(diagnostics, undefined, inputs), inputs);
  if (diagnostics.some(isError)) {
    console.error('Nothing was written.');
    process.exitCode = EXIT_ERROR;
    return;
  }
  if (plan.config === undefined)
    console.log(`Kept ${shownPath(root, plan.configFile)}, which is there already.`);
  for (const { path, before } of plan.changes) {
    const shown = shownPath(root, path);
    const contents = path === plan.configFile ? `: ${describeConfig(plan)}` : '';
    if (before === undefined) console.log(`Wrote ${shown}${contents}.`);
    else console.log(`Added to ${shown}: ${plan.addedScripts?.join(', ')}.`);
  }
  console.log(['', 'Next:', ...nextSteps(plan, root).map((step) => `  ${step}`)].join('\n'));
}

function describeConfig({ config = {} }: InitPlan): string {
  const [apis = 0, models = 0, repositories = 0] = [
    config.apis,
    config.models,
    config.repositories,
  ].map((part) => Object.keys(part ?? {}).length);
  const parts = [
    config.sql && 'a database',
    apis > 0 && counted(apis, 'API'),
    models > 0 && counted(models, 'model'),
    repositories > 0 && `${repositories} ${repositories === 1 ? 'repository' : 'repositories'}`,
  ];
  return parts.filter(Boolean).join(', ');
}

function nextSteps({ config, isStarter, firstScript, traits }: InitPlan, root: string): string[] {
  const { kind } = traits;
  const steps = installSteps(root, kind, {
    sqlite: isStarter || (config?.sql !== undefined && config.sql.dialect !== 'postgres'),
    repositories: config?.repositories !== undefined,
    tsx: isStarter && hasDemo(traits),
  });
  const [run, generate] =
    kind === 'deno'
      ? ['deno task', 'deno run -A npm:tenon-codegen generate']
      : ['npm run', 'npx tenon generate'];
  return [...steps, firstScript === undefined ? generate : `${run} ${firstScript}`];
}
