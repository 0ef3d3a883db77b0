import { defaultConfig } from '../../config/default-config.js';
import type { Options, TenonConfig } from '../../config/tenon-config.js';
import { errorAt } from '../../diagnostics/diagnostic.js';
import { Builder, type Build } from '../../pipeline/builder.js';
import { Inputs } from '../../pipeline/files/inputs.js';
import { RecordingContext } from '../../pipeline/files/recording-context.js';
import type { Project } from '../../pipeline/project.js';
import { MANIFEST } from '../edit/add-scripts.js';
import type { ConfigEdits } from '../edit/config-editor.js';
import { printConfig } from '../edit/print-config.js';
import { NEW_MANIFEST } from '../init.js';
import { startOf } from '../trials.js';
import { AddFailure } from './added.js';
import type { Workspace } from './workspace.js';

export const NEW_CONFIG = 'codegen.ts';

/** Puts the draft into the config, and builds the whole project from that text, in memory. */
export async function buildWithConfig(
  edits: ConfigEdits,
  file: string | undefined,
  before: Options,
  project: Project,
  workspace: Workspace,
): Promise<Build> {
  if (file === undefined) {
    const found = defaultConfig(new RecordingContext(new Inputs(project.root)));
    const merged: TenonConfig = edits.merged;
    const apis = [
      ...new Set([...before.apis.map(({ name }) => name), ...Object.keys(merged.apis ?? {})]),
    ].map((name) => [
      name,
      {
        ...(before.apis.some((api) => api.name === name) && found.apis?.[name]),
        ...merged.apis?.[name],
      },
    ]);
    const config: TenonConfig = { ...merged, apis: Object.fromEntries(apis) };
    const { sql, apis: own, ...rest } = config;
    workspace.write(
      NEW_CONFIG,
      printConfig({ ...(sql && { sql }), ...(own && { apis: own }), ...rest }),
    );
    if (workspace.read(MANIFEST) === undefined) workspace.write(MANIFEST, NEW_MANIFEST);
    return new Builder(
      { root: project.root, config, overlay: workspace.overlay },
      'compare',
    ).build();
  }
  const failure = new AddFailure(
    errorAt(
      'add/config-not-editable',
      'Tenon cannot add to this config without changing what it says.',
      startOf(file),
      'Export `defineConfig({ … })`, with `apis`, `models` and `repositories` as keys of that object.',
    ),
  );
  if (Object.keys(edits.merged).length + edits.removed.length > 0) {
    const { editConfig } = await import('../edit/config-editor.js');
    const text = editConfig(file, workspace.read(file) ?? '', edits);
    if (text === undefined) throw failure;
    workspace.write(file, text);
  }
  const build = await new Builder({ ...project, overlay: workspace.overlay }, 'compare').build();
  // A new key would hide one that a spread brings.
  const after = build.config.options;
  if (after && !namesIn(before).every((name) => namesIn(after).includes(name))) throw failure;
  return build;
}

function namesIn({ apis, app, sql }: Options): string[] {
  return [
    `sql ${sql?.migrations}`,
    ...apis.map(({ name }) => `api ${name}`),
    ...Object.keys(app?.models ?? {}),
    ...Object.keys(app?.repositories ?? {}).map((name) => `repository ${name}`),
  ];
}
