import { posix } from 'node:path';
import type { BuiltInPlugin, Options, Settings } from '../../config/tenon-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { ApiIr } from '../../ir/api.js';
import type { Model } from '../../ir/app.js';
import type { DatabaseIr } from '../../ir/database.js';
import type { ConfigPlace, UserExport } from '../../ir/source.js';
import type { GeneratedFile, Stage, StageResult } from './stage.js';

/** The results of the stages that a plugin sees. */
export interface PluginInputs {
  readonly apis: ReadonlyMap<string, StageResult<ApiIr>>;
  readonly database?: StageResult<DatabaseIr> | undefined;
  readonly app?: StageResult<readonly Model[]> | undefined;
}

export interface PluginStage extends Stage<never> {
  readonly at: ConfigPlace;
}

type Source = BuiltInPlugin | UserExport;

/** The plugins that the config asks for, each once, with the place where it does. */
export function pluginsOf({ settings, plugins }: Options): [Source, ConfigPlace][] {
  const all = plugins.map((one, index): [Source, ConfigPlace] => [
    one,
    { config: ['plugins', index] },
  ]);
  if (settings.validators !== undefined)
    all.push([settings.validators, { config: ['validators'] }]);
  return [...new Map(all.map((entry) => [labelOf(entry[0]), entry])).values()];
}

/**
 * A user's plugin sees the whole project. Tenon's own treat each API and the database apart, so
 * they get a stage for each, and an edit to one does not redo the others.
 */
export function pluginStages(options: Options, inputs: PluginInputs): PluginStage[] {
  return pluginsOf(options).flatMap(([source, at]) => {
    const stage = (suffix: string, seen: PluginInputs): PluginStage =>
      pluginStage(`plugin ${labelOf(source)}${suffix}`, source, at, options.settings, seen);
    if (typeof source !== 'string') return stage('', inputs);
    const { apis, database } = inputs;
    return [
      ...[...apis].map((api) => stage(` for apis.${api[0]}`, { apis: new Map([api]) })),
      ...(source === 'zod' ? [stage(' for sql', { apis: new Map(), database })] : []),
    ];
  });
}

function labelOf(source: Source): string {
  return typeof source === 'string' ? source : `${source.module}#${source.name}`;
}

function pluginStage(
  name: string,
  source: Source,
  at: ConfigPlace,
  settings: Settings,
  { apis, database, app }: PluginInputs,
): PluginStage {
  return {
    name,
    at,
    settings: [at, settings, [database, app, ...apis.values()].map((one) => one?.valueDigest)],
    async run(context, hasErrors) {
      const { loadPlugin } = await import('../../plugins/host/load-plugin.js');
      const loaded = await loadPlugin(source, at, context, hasErrors);
      if (loaded === undefined) return {};
      const { projectView } = await import('../../plugins/host/project-view.js');
      const { runPlugin } = await import('../../plugins/host/run-plugin.js');
      const project = projectView({
        apis: () => [...apis.values()].flatMap((api) => api.value() ?? []),
        database: () => database?.value(),
        models: () => app?.value() ?? [],
      });
      const options = { ...settings, root: context.root };
      const files = await runPlugin(loaded, at, project, options, context);
      return {
        files: files.map(({ path, text }) => ({ path: posix.join(settings.output, path), text })),
      };
    },
  };
}

/** Separates a plugin's files from those whose path is another's, or a folder of another's. */
export function withoutClashes(
  { name, at }: PluginStage,
  files: readonly GeneratedFile[],
  earlier: readonly GeneratedFile[],
): { files: GeneratedFile[]; diagnostics: Diagnostic[] } {
  const all = [...earlier];
  const diagnostics = files.flatMap((file) => {
    const own = `${file.path}/`;
    const other = all.find(({ path }) => `${path}/`.startsWith(own) || own.startsWith(`${path}/`));
    if (other === undefined) all.push(file);
    const message = `The ${name} may not write \`${file.path}\`: \`${other?.path}\` is generated already.`;
    return other ? [errorAt('plugin/path-taken', message, at, 'Give the file another path.')] : [];
  });
  return { files: all.slice(earlier.length), diagnostics };
}
