import { posix } from 'node:path';
import { ALL_DEFAULT_SQL } from '../config/sql-config.js';
import type { TenonConfig } from '../config/tenon-config.js';
import { errorAt, isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { StageContext } from '../ir/stage-context.js';
import type { Inputs } from '../pipeline/files/inputs.js';
import { readManifest } from '../pipeline/output/manifest.js';
import type { Change } from '../pipeline/output/plan-output.js';
import { CONFIG_FILES } from '../pipeline/project.js';
import { isOccupied, readForEditing } from './edit/user-file.js';
import { addScripts, MANIFEST, withProperty } from './edit/add-scripts.js';
import { printConfig } from './edit/print-config.js';
import { proposeConfig } from './propose-config.js';
import { DEMO, hasDemo, starterConfig, starterFiles } from './starter.js';
import { projectTraits, type ProjectTraits } from './discover/project-kind.js';
import { survey } from './discover/survey.js';
import { startOf, Trials } from './trials.js';

export const NEW_MANIFEST = '{\n  "private": true,\n  "type": "module"\n}\n';

export interface InitPlan {
  /** Empty if there is an error. */
  readonly changes: readonly Change[];
  readonly diagnostics: readonly Diagnostic[];
  readonly configFile: string;
  /** Absent when the folder has a config already. */
  readonly config?: TenonConfig;
  readonly isStarter?: boolean;
  readonly traits: ProjectTraits;
  readonly addedScripts?: readonly string[];
  /** The script to run first. */
  readonly firstScript?: string | undefined;
}

/** What `tenon init` would write in a folder. */
export async function planInit(inputs: Inputs, wantedFile?: string): Promise<InitPlan> {
  const trials = new Trials(inputs);
  const { context } = trials;
  const existing = (wantedFile ? [wantedFile] : CONFIG_FILES).find((path) =>
    isOccupied(inputs.root, path),
  );
  const traits = projectTraits(context);
  const configFile =
    existing ?? wantedFile ?? (traits.compilesConfig ? 'codegen.mjs' : 'codegen.ts');
  const setup =
    existing === undefined ? await planSetup(configFile, inputs, trials, traits) : { files: {} };
  const { files, ...outcome } = setup;
  const runsDemo = setup.isStarter && hasDemo(traits);

  const flag = CONFIG_FILES.includes(configFile)
    ? ''
    : ` --config ${/\s/.test(configFile) ? `"${configFile}"` : configFile}`;
  const [generate, start] = [`tenon generate${flag}`, `tenon generate${flag} && tsx ${DEMO}`];
  const scripts = {
    generate,
    'generate:watch': `${generate} --watch`,
    'generate:check': `tenon check${flag}`,
  };
  const before = isOccupied(inputs.root, MANIFEST) ? readForEditing(MANIFEST, context) : undefined;
  const edited = addScripts(
    before?.text ?? NEW_MANIFEST,
    runsDemo ? { ...scripts, start } : scripts,
  );
  if ('code' in edited) context.report(edited);
  const { diagnostics } = context;
  if ('code' in edited || diagnostics.some(isError))
    return { changes: [], diagnostics, configFile, traits };

  // In a folder that has code, this would change how that code is loaded.
  const isBare = runsDemo && context.find(['**/*.{js,jsx,ts,tsx}']).length === 0;
  const after = isBare ? withProperty(edited.text, [], 'type', '"module"') : edited.text;
  // A package.json would change where Deno looks for packages.
  const hasScripts = before !== undefined || traits.kind !== 'deno';
  return {
    ...outcome,
    traits,
    changes: [
      ...Object.entries(files).map(([path, text]) => ({ path, before: undefined, after: text })),
      ...(after === before?.text || !hasScripts
        ? []
        : [{ path: before?.path ?? MANIFEST, before: before?.text, after }]),
    ],
    diagnostics,
    configFile,
    addedScripts: edited.added,
    firstScript: hasScripts ? (edited.names.get(start) ?? edited.names.get(generate)) : undefined,
  };
}

interface Setup extends Pick<InitPlan, 'config' | 'isStarter'> {
  readonly files: Readonly<Record<string, string>>;
}

async function planSetup(
  configFile: string,
  inputs: Inputs,
  trials: Trials,
  traits: ProjectTraits,
): Promise<Setup> {
  const { context } = trials;
  const usual = posix.join(traits.sourceFolder, 'generated');
  // Another generator may already write to the default output folder.
  const isTaken =
    inputs.find([`${usual}/**`]).length > 0 && readManifest(usual, inputs).length === 0;
  const output = isTaken ? `${usual}/tenon` : usual;
  const place = output === 'generated' ? {} : { output };
  const proposed = await proposeConfig(survey(context), trials);
  if (proposed !== undefined) {
    const config = { ...place, ...proposed };
    return { config, files: { [configFile]: printConfig(config) } };
  }
  const [first] = context.diagnostics;
  if (first !== undefined) {
    const message = 'This folder has schemas or operations, but none that can be used.';
    context.report(
      errorAt(
        'init/nothing-usable',
        message,
        first.at,
        'Fix what the warnings name, and run this again.',
      ),
    );
    return { files: {} };
  }
  const files = starterFiles(output, traits);
  refuseOccupied(Object.keys(files), context);
  const hasOtherSql = context.find(ALL_DEFAULT_SQL).length > 0;
  const config = {
    ...place,
    ...(hasOtherSql && { sql: { files: 'sql/note.sql', migrations: [] } }),
    ...starterConfig,
  };
  return { config, isStarter: true, files: { [configFile]: printConfig(config), ...files } };
}

function refuseOccupied(paths: readonly string[], context: StageContext): void {
  for (const path of paths.filter((candidate) => isOccupied(context.root, candidate))) {
    const message = `The starter needs the path \`${path}\`, and will not overwrite what is there.`;
    context.report(
      errorAt(
        'init/in-the-way',
        message,
        startOf(path),
        'Move it, or run this in an empty folder.',
      ),
    );
  }
}
