import type { Options } from '../config/tenon-config.js';
import { isError, type Diagnostic, type PlacedDiagnostic } from '../diagnostics/diagnostic.js';
import { compareText } from '../ir/names.js';
import { BuildCache, type CacheMode } from './stages/build-cache.js';
import { Inputs, type Footprint } from './files/inputs.js';
import { loadConfig, type LoadedConfig } from './load-config.js';
import { manifestFile, readManifest } from './output/manifest.js';
import { placeDiagnostics } from './place-diagnostics.js';
import { pathClashes, planCleanUp, planOutput, type Change } from './output/plan-output.js';
import { PluginOutput } from '../graphql-codegen/plugin-output.js';
import type { Project } from './project.js';
import { nothingToGenerate, runStages } from './stages/run-stages.js';
import { StageRunner, type DiskViews } from './stages/stage-runner.js';
import type { GeneratedFile } from './stages/stage.js';
import { writeOutput } from './output/write-output.js';

/**
 * `compile` only builds in memory. `compare` also finds what differs on disk, and `write` writes
 * it.
 */
export type BuildMode = 'compile' | 'compare' | 'write';

const CACHE_MODES: Readonly<Record<BuildMode, CacheMode>> = {
  compile: 'off',
  compare: 'read',
  write: 'read-write',
};

/** Limits the rebuilds, so that a run still ends if its inputs never stop changing. */
const MOST_PASSES = 3;

export interface Build extends DiskViews {
  /** Empty when there is an error. */
  readonly files: readonly GeneratedFile[];
  readonly diagnostics: readonly PlacedDiagnostic[];
  /** What differed on disk. Empty when there is an error. */
  readonly changes: readonly Change[];
  readonly config: LoadedConfig;
}

type Output = Pick<Build, 'files' | 'changes'>;

const NO_OUTPUT: Output = { files: [], changes: [] };

/** What Tenon's own stages produced, as opposed to a `generates` block. */
interface OwnOutput {
  readonly files: readonly GeneratedFile[];
  /** The paths in the manifest on disk, which Tenon may replace or remove. */
  readonly listed: ReadonlySet<string>;
  /** No stage had anything to generate from. */
  readonly isEmpty: boolean;
}

/** Builds one project, as often as asked, keeping what it can from one build to the next. */
export class Builder {
  readonly project: Project;
  readonly #mode: BuildMode;
  readonly #runner: StageRunner;
  readonly #plugins: PluginOutput;
  #views: DiskViews | undefined;
  #configFile: string | undefined;
  #generated: readonly string[] = [];

  constructor(project: Project, mode: BuildMode, onStage?: (name: string) => void) {
    this.project = project;
    this.#mode = mode;
    const cache = new BuildCache(project.root, project.configFile ?? '', CACHE_MODES[mode]);
    this.#runner = new StageRunner(cache, onStage);
    this.#plugins = new PluginOutput(this.#runner, cache);
  }

  async build({ isWatching = false } = {}): Promise<Build> {
    let build = await this.#pass(isWatching);
    const changes = new Map(build.changes.map((change) => [change.path, change]));
    // If an input changed during the build, this run may have overwritten another run's newer
    // output, so it builds again.
    for (let pass = 1; pass < MOST_PASSES && this.#wroteFromOldInputs(build); pass++) {
      build = await this.#pass(isWatching);
      for (const change of build.changes) changes.set(change.path, change);
    }
    return { ...build, changes: [...changes.values()] };
  }

  /** Only loads the config, for commands that run stages of their own. */
  async loadConfig(): Promise<Pick<Build, 'config' | 'inputs'>> {
    const views = this.#freshViews();
    return { config: await loadConfig(this.project, this.#runner, views), inputs: views.inputs };
  }

  /** What the last build read and searched for, even if it threw. */
  get footprint(): Footprint {
    return this.#views?.inputs.footprint ?? { files: [], searches: [] };
  }

  /** The files that have changed since the footprint was taken. */
  changedSince(footprint: Footprint): string[] {
    const inputs = new Inputs(this.project.root, undefined, this.project.overlay);
    inputs.exclude(this.#generated);
    return inputs.differences(footprint);
  }

  #wroteFromOldInputs({ changes, inputs }: Build): boolean {
    if (this.#mode !== 'write' || changes.length === 0) return false;
    const { files, searches } = inputs.footprint;
    // In a large project, searching again would take longer than the rest of a small change.
    const mayDiffer = this.project.overlay !== undefined || inputs.listings.haveChanged();
    return this.changedSince({ files, searches: mayDiffer ? searches : [] }).length > 0;
  }

  #freshViews(): DiskViews {
    const { root, overlay } = this.project;
    const inputs = new Inputs(root, this.#views?.inputs, overlay);
    return (this.#views = { inputs, outputs: new Inputs(root, this.#views?.outputs) });
  }

  async #pass(isWatching: boolean): Promise<Build> {
    const views = this.#freshViews();
    const { inputs } = views;
    const isOutdated = isWatching
      ? () => this.changedSince(inputs.footprint).length > 0
      : undefined;
    const config = await loadConfig(
      this.project,
      this.#runner,
      views,
      this.#configFile,
      isOutdated,
    );
    this.#configFile = config.file;
    const found = [...config.diagnostics];
    const output = config.options && (await this.#produce(config.options, views, found));
    // Track each file that a diagnostic names, so that a watch rebuilds when it is moved or fixed.
    for (const { at } of found) if ('path' in at) inputs.file(at.path);
    const diagnostics = await placeDiagnostics(found, config.file, inputs);
    const { files, changes } = output && !diagnostics.some(isError) ? output : NO_OUTPUT;
    return { files, changes, diagnostics, config, ...views };
  }

  /** Generates, compares and writes, as far as the mode and the errors in `found` allow. */
  async #produce(options: Options, views: DiskViews, found: Diagnostic[]): Promise<Output> {
    const plugins = await this.#plugins.start(options.generates, views, found);
    const own = await this.#generateOwn(options, views, found);
    const files = byPath([...own.files, ...((await plugins?.generate()) ?? [])]);
    found.push(...pathClashes(files));
    if (own.isEmpty && !plugins && found.length === 0) found.push(nothingToGenerate());
    if (this.#mode === 'compile' || found.some(isError)) return { files, changes: [] };

    const manifest = own.files.length > 0 ? [manifestFile(options.settings.output, own.files)] : [];
    const report = (error: Diagnostic): number => found.push(error);
    const ownChanges = planOutput([...own.files, ...manifest], own.listed, views.outputs, report);
    const known = [...own.listed, ...[...files, ...manifest].map(({ path }) => path)];
    const strays = planCleanUp(this.project.root, known);
    const changes = [...ownChanges, ...(plugins?.plan() ?? []), ...strays];
    if (this.#mode === 'compare' || found.some(isError)) return { files, changes };

    const write = (): void => {
      const failure = writeOutput(this.project.root, changes, own.listed);
      if (failure !== undefined) found.push(failure);
      else this.#generated = [...this.#generated, ...ownChanges.map(({ path }) => path)];
    };
    if (plugins) await plugins.withWriteHooks(write);
    else write();
    return { files, changes };
  }

  /** Runs Tenon's own stages, hiding its earlier output from their searches. */
  async #generateOwn(options: Options, views: DiskViews, found: Diagnostic[]): Promise<OwnOutput> {
    const { settings, isGeneratesOnly } = options;
    this.#generated = isGeneratesOnly ? [] : readManifest(settings.output, views.outputs);
    views.inputs.exclude(this.#generated);
    const listed = new Set(this.#generated);
    if (isGeneratesOnly) return { files: [], listed, isEmpty: false };
    const { files, diagnostics, isEmpty } = await runStages(options, this.#runner, views);
    found.push(...diagnostics);
    return { files: byPath(files), listed, isEmpty };
  }
}

function byPath(files: readonly GeneratedFile[]): GeneratedFile[] {
  return files.toSorted((left, right) => compareText(left.path, right.path));
}
