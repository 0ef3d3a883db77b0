import { isError, type PlacedDiagnostic } from '../diagnostics/diagnostic.js';
import { compareText } from '../ir/names.js';
import { BuildCache, type CacheMode } from './stages/build-cache.js';
import { Inputs, type Footprint } from './files/inputs.js';
import { loadConfig, type LoadedConfig } from './load-config.js';
import { manifestFile, readManifest } from './output/manifest.js';
import { placeDiagnostics } from './place-diagnostics.js';
import { pathClashes, planOutput, type Change } from './output/plan-output.js';
import { PluginOutput } from '../graphql-codegen/plugin-output.js';
import type { Project } from './project.js';
import { nothingToGenerate, runStages } from './stages/run-stages.js';
import { StageRunner, type Views } from './stages/stage-runner.js';
import type { GeneratedFile } from './stages/stage.js';
import { writeOutput } from './output/write-output.js';

/** `compile` leaves the output folder alone, `compare` also finds what differs, `write` fixes it. */
export type BuildMode = 'compile' | 'compare' | 'write';

const CACHE_MODES: Readonly<Record<BuildMode, CacheMode>> = {
  compile: 'off',
  compare: 'read',
  write: 'read-write',
};

/** Inputs that are rewritten without pause must not keep a run from ending. */
const MOST_PASSES = 3;

export interface Build {
  /** Empty when there is an error. */
  readonly files: readonly GeneratedFile[];
  readonly diagnostics: readonly PlacedDiagnostic[];
  /** What differed on disk. Empty when there is an error. */
  readonly changes: readonly Change[];
  readonly config: LoadedConfig;
  readonly inputs: Inputs;
}

/** Builds one project, as often as asked, keeping what it can from one build to the next. */
export class Builder {
  readonly project: Project;
  readonly #mode: BuildMode;
  readonly #runner: StageRunner;
  readonly #plugins: PluginOutput;
  #views: Views | undefined;
  #configFile: string | undefined;
  #generated: readonly string[] = [];

  constructor(project: Project, mode: BuildMode, onStage?: (name: string) => void) {
    this.project = project;
    this.#mode = mode;
    const cache = new BuildCache(project.root, project.configFile ?? '', CACHE_MODES[mode]);
    this.#runner = new StageRunner(cache, onStage);
    this.#plugins = new PluginOutput(this.#runner, cache);
  }

  async build(): Promise<Build> {
    let build = await this.#pass();
    const changes = new Map(build.changes.map((change) => [change.path, change]));
    // Another run may have written newer output just before this one wrote older.
    for (let pass = 1; pass < MOST_PASSES && this.#wroteFromOldInputs(build); pass++) {
      build = await this.#pass();
      for (const change of build.changes) changes.set(change.path, change);
    }
    return { ...build, changes: [...changes.values()] };
  }

  /** Only loads the config, for commands that run stages of their own. */
  async loadConfig(): Promise<Pick<Build, 'config' | 'inputs'>> {
    const views = this.#freshViews();
    return { config: await loadConfig(this.project, this.#runner, views), inputs: views.inputs };
  }

  /** What the last build saw, even if it did not end. */
  get footprint(): Footprint {
    return this.#views?.inputs.footprint ?? { files: [], searches: [] };
  }

  /** The files that are no longer as a build saw them. */
  changedSince(footprint: Footprint): string[] {
    const inputs = new Inputs(this.project.root);
    inputs.exclude(this.#generated);
    return inputs.differences(footprint);
  }

  #wroteFromOldInputs({ changes, inputs }: Build): boolean {
    if (this.#mode !== 'write' || changes.length === 0) return false;
    return this.changedSince(inputs.footprint).length > 0;
  }

  #freshViews(): Views {
    const { root } = this.project;
    const inputs = new Inputs(root, this.#views?.inputs);
    return (this.#views = { inputs, outputs: new Inputs(root, this.#views?.outputs) });
  }

  async #pass(): Promise<Build> {
    const views = this.#freshViews();
    const { inputs, outputs } = views;
    const config = await loadConfig(this.project, this.#runner, views, this.#configFile);
    this.#configFile = config.file;
    const found = [...config.diagnostics];
    let files: readonly GeneratedFile[] = [];
    let ownChanges: readonly Change[] = [];
    let changes: readonly Change[] = [];
    const plugins = await this.#plugins.start(config.options?.generates, views, found);
    if (config.options !== undefined) {
      const { settings, isGeneratesOnly } = config.options;
      const owned = isGeneratesOnly ? [] : readManifest(settings.output, outputs);
      inputs.exclude(owned);
      this.#generated = owned;
      const outcome = isGeneratesOnly
        ? undefined
        : await runStages(config.options, this.#runner, views);
      found.push(...(outcome?.diagnostics ?? []));
      const own = byPath(outcome?.files ?? []);
      files = byPath([...own, ...((await plugins?.generate()) ?? [])]);
      found.push(...pathClashes(files));
      if (outcome?.isEmpty && !plugins && found.length === 0) found.push(nothingToGenerate());
      if (this.#mode !== 'compile' && !found.some(isError)) {
        const all = own.length > 0 ? [...own, manifestFile(settings.output, own)] : [];
        ownChanges = planOutput(all, new Set(owned), outputs, (error) => found.push(error));
        changes = [...ownChanges, ...(plugins?.plan() ?? [])];
      }
    }
    const mayWrite = (): boolean => this.#mode === 'write' && !found.some(isError);
    if (mayWrite()) await plugins?.beforeWrite();
    if (mayWrite()) {
      const failure = writeOutput(this.project.root, changes);
      if (failure !== undefined) found.push(failure);
      else this.#generated = [...this.#generated, ...ownChanges.map(({ path }) => path)];
    }
    if (mayWrite()) await plugins?.afterWrite();
    // Moving a file that is in the way must wake a watch.
    for (const { at } of found) if ('path' in at) inputs.file(at.path);
    const diagnostics = await placeDiagnostics(found, config.file, inputs);
    const failed = diagnostics.some(isError);
    return {
      files: failed ? [] : files,
      changes: failed ? [] : changes,
      diagnostics,
      config,
      inputs,
    };
  }
}

function byPath(files: readonly GeneratedFile[]): GeneratedFile[] {
  return files.toSorted((left, right) => compareText(left.path, right.path));
}
