import { relative, resolve } from 'node:path';
import type { GeneratesOptions } from '../config/generates-config.js';
import { warningAt } from '../diagnostics/diagnostic.js';
import { compareText } from '../ir/names.js';
import type { SourceFile } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import { diagnose } from './diagnose.js';
import { pluginLoader, trackModules } from './installed-modules.js';
import { loadCli, type CodegenCli, type Execution } from './load-cli.js';
import { outputsOf, type PluginFile, type CodegenSettings } from './outputs.js';
import { syntaxErrors } from './skipped-documents.js';
import { trackSources } from './track-sources.js';

export interface PluginRun {
  readonly files: readonly PluginFile[];
  /** The same inputs might give other files next time. */
  readonly isVolatile: boolean;
}

/** The text that each module had when Node loaded it. Node loads a module once in a process. */
const loadedTexts = new Map<string, string>();

/** Runs a `generates` block through graphql-codegen, in memory. */
export async function runGenerates(
  options: GeneratesOptions,
  context: StageContext,
): Promise<PluginRun | undefined> {
  const { root } = context;
  const cwd = resolve(root, options.cwd ?? '.');
  const sources = trackSources(options, cwd, context);
  const code = trackModules(options, cwd, context);
  const cli = await loadCli(cwd, context);
  if (cli === undefined) return undefined;
  for (const file of [...sources.modules, ...code.modules]) warnIfOutdated(file, context);

  // Each file comes back with its output's `hooks` object, the only way to tell which output it
  // belongs to.
  const outputs = [...outputsOf(options)].map(([key, output]) => ({
    key,
    settings: { ...inFolder(output, cwd), hooks: {} },
  }));
  const { result, error, loaded } = await execute(cli, {
    pluginLoader: pluginLoader(cwd),
    ...options,
    ...{ cwd, silent: true, verbose: false, debug: false, watch: false },
    generates: Object.fromEntries(outputs.map(({ key, settings }) => [key, settings])),
  });

  const skipped = sources.documents.filter(({ path }) => !loaded.has(resolve(root, path)));
  const errors = error
    ? error.errors.flatMap((failure) => diagnose(failure, { options, root, files: sources.files }))
    : await syntaxErrors(options['noSilentErrors'] === false ? [] : skipped);
  const isTolerated = options['allowPartialOutputs'] === true && result.length > 0;
  for (const found of errors)
    context.report(isTolerated ? { ...found, severity: 'warning' } : found);

  const files = result
    .filter(({ content }) => content)
    .map(({ filename, content, hooks }) => ({
      path: relative(root, resolve(cwd, filename)).replaceAll('\\', '/'),
      filename,
      output: outputs.find(({ settings }) => settings.hooks === hooks)?.key ?? filename,
      text: content,
    }))
    .sort((left, right) => compareText(left.path, right.path));
  return { files, isVolatile: sources.isPartial || code.isPartial || error !== null };
}

/** Also gives the absolute path of each document that was loaded. */
async function execute(
  cli: CodegenCli,
  config: object,
): Promise<Execution & { readonly loaded: ReadonlySet<string> }> {
  const loaded = new Set<string>();
  const context = new cli.CodegenContext({ config });
  const loadDocuments = context.loadDocuments.bind(context);
  context.loadDocuments = async (...values) => {
    const documents = await loadDocuments(...values);
    for (const { location = '' } of documents) loaded.add(resolve(location));
    return documents;
  };
  try {
    return { ...(await cli.executeCodegen(context)), loaded };
  } catch (thrown) {
    return { result: [], error: new AggregateError([thrown]), loaded };
  }
}

/**
 * Sets a preset's `cwd`. Presets that put files near their documents default to `process.cwd()`.
 */
function inFolder(output: CodegenSettings, cwd: string): CodegenSettings {
  if (output['preset'] === undefined || cwd === process.cwd()) return output;
  return { ...output, presetConfig: { cwd, ...Object(output['presetConfig']) } };
}

function warnIfOutdated({ path, text }: SourceFile, context: StageContext): void {
  const key = resolve(context.root, path);
  if (!loadedTexts.has(key)) loadedTexts.set(key, text);
  if (loadedTexts.get(key) === text) return;
  const message = 'This module has changed, and graphql-codegen still uses the one that it loaded.';
  const hint =
    'Start Tenon again. To have it reloaded, import it in the config and pass the value.';
  context.report(
    warningAt('generates/outdated-module', message, { path, line: 1, column: 1 }, hint),
  );
}
