import {
  awaitConfig,
  ConfigHangs,
  tryInThread,
  withWatchdog,
} from '../config/load/await-config.js';
import type { ConfigBundle } from '../config/load/bundle-config.js';
import { defaultConfig } from '../config/default-config.js';
import { evaluateConfig } from '../config/load/evaluate-config.js';
import { parseConfig } from '../config/parse-config.js';
import { plainConfig } from '../config/load/plain-config.js';
import { importExtensionOf } from '../config/project/import-extension.js';
import { withPackageFiles } from '../config/project/package-files.js';
import { foldersAbove, readProject } from '../config/project/read-project.js';
import type { Options } from '../config/tenon-config.js';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import { forwardSlashes } from './files/find-files.js';
import { projectPath } from './files/paths.js';
import { CONFIG_FILES, type Project } from './project.js';
import { RecordingContext } from './files/recording-context.js';
import type { StageRunner, DiskViews } from './stages/stage-runner.js';
import type { Stage } from './stages/stage.js';

export interface LoadedConfig {
  /** Absent when the config is a value, or comes from the default folders. */
  readonly file: string | undefined;
  /** Absent when the config could not be loaded at all. */
  readonly options: Options | undefined;
  readonly diagnostics: readonly Diagnostic[];
  /** The config file's code as it was run, and what it exported. */
  readonly ran?: { readonly code: string; readonly value: unknown } | undefined;
}

/**
 * `earlierFile` is the last build's config file. If it has disappeared, that is an error: the build
 * does not fall back to the defaults. A watch passes `isOutdated`, to stop waiting for a config that
 * has been edited since.
 */
export async function loadConfig(
  project: Project,
  runner: StageRunner,
  views: DiskViews,
  earlierFile?: string,
  isOutdated?: () => boolean,
): Promise<LoadedConfig> {
  const context = new RecordingContext(views.inputs);
  const { diagnostics, report } = context;
  const isGiven = 'config' in project;
  const file = isGiven
    ? undefined
    : (project.configFile ??
      CONFIG_FILES.find((path) => views.inputs.file(path).exists) ??
      earlierFile);
  const loaded =
    file === undefined
      ? { value: isGiven ? project.config : defaultConfig(context) }
      : await runConfigFile(file, runner, views, diagnostics, isOutdated).catch((error) => {
          if (!(error instanceof ConfigHangs)) throw error;
          const message = `The config failed while loading: ${error.message}.`;
          return void report(errorAt('config/threw', message, { config: [] }));
        });
  const options = loaded && parseConfig(loaded.value, report);
  if (options === undefined) return { file, options, diagnostics };
  const output = projectPath(project.root, forwardSlashes(options.settings.output));
  const settings = { ...options.settings, output };
  if (!options.isGeneratesOnly) {
    const host = readProject(context, foldersAbove(project.root, output));
    if (host.compilerOptions?.['isolatedDeclarations']) settings.isolatedDeclarations = true;
    if (Object(loaded?.value).importExtension === undefined)
      settings.importExtension = importExtensionOf(host);
  }
  const apis = options.apis.map((api) => ({
    ...api,
    options: api.options && withPackageFiles(project.root, api.options),
  }));
  const ran = loaded && 'code' in loaded ? loaded : undefined;
  return { file, options: { ...options, settings, apis }, diagnostics, ran };
}

async function runConfigFile(
  file: string,
  runner: StageRunner,
  views: DiskViews,
  diagnostics: Diagnostic[],
  isOutdated: (() => boolean) | undefined,
  isRetry = false,
): Promise<LoadedConfig['ran']> {
  let [isNew, isBundled] = [false, false];
  const stage: Stage<ConfigBundle> = {
    name: file,
    settings: file,
    async run(context, hasErrors) {
      isNew = true;
      const plain = isRetry ? undefined : plainConfig(context.peek(file)?.text ?? '');
      if (plain !== undefined) return { value: plain };
      isBundled = true;
      const { bundleConfig } = await import('../config/load/bundle-config.js');
      const value = await bundleConfig(file, context);
      return hasErrors() ? {} : { value };
    },
  };
  const bundled = await runner.run(stage, views);
  const bundle = bundled.value();
  const errors = [...bundled.diagnostics];
  if (bundle && isNew && isOutdated) await tryInThread(bundle, isOutdated);
  const report = (error: Diagnostic): number => errors.push(error);
  const loaded =
    bundle &&
    (await withWatchdog(bundle, () => awaitConfig(evaluateConfig(bundle, report), isOutdated)));
  if (loaded === undefined && !isBundled && !isRetry) {
    // Either the config needs the bundler after all, or an install has moved the packages that a
    // cached bundle imports.
    runner.forget(file);
    return runConfigFile(file, runner, views, diagnostics, isOutdated, true);
  }
  diagnostics.push(...errors);
  return bundle && loaded && { code: bundle.code, value: loaded.value };
}
