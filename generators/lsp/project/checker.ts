import type { Options } from '../../config/tenon-config.js';
import { isError, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { DatabaseIr } from '../../ir/database.js';
import { Inputs, type Footprint } from '../../pipeline/files/inputs.js';
import { loadConfig, type LoadedConfig } from '../../pipeline/load-config.js';
import { readManifest } from '../../pipeline/output/manifest.js';
import { placeDiagnostics } from '../../pipeline/place-diagnostics.js';
import { loadApi } from '../../pipeline/stages/api-stage.js';
import { BuildCache } from '../../pipeline/stages/build-cache.js';
import { runStages } from '../../pipeline/stages/run-stages.js';
import { StageRunner } from '../../pipeline/stages/stage-runner.js';
import type { Stage } from '../../pipeline/stages/stage.js';
import { withMapperPlaces } from '../diagnostics/mapper-places.js';
import type { OpenDocument, ProjectStart } from '../messages.js';
import { EditorInputs } from './editor-inputs.js';
import { EditorRunner } from './editor-runner.js';
import { generatesApis, isInvalidGraphql } from './generates-apis.js';
import { RecordingInputs } from './recording-inputs.js';
import { Snapshot } from './snapshot.js';

type Config = LoadedConfig & { readonly footprint: Footprint };

/** Checks one project as often as asked, keeping what it can. It writes nothing, not even a cache. */
export class Checker {
  readonly #start: ProjectStart;
  readonly #onConfig: (isRunning: boolean) => void;
  readonly #runner = new EditorRunner();
  readonly #configRunner: StageRunner;
  #disk: Inputs;
  #hasDiskChanged = false;
  #config: Config | undefined;
  /** From the last config that loaded, so that the project works while its config is broken. */
  #options: Options | undefined;
  #generated: readonly string[] = [];

  constructor(start: ProjectStart, onConfig: (isRunning: boolean) => void) {
    const { root } = start.project;
    this.#start = start;
    this.#onConfig = onConfig;
    this.#disk = new Inputs(root);
    this.#configRunner = new StageRunner(new BuildCache(root, '', 'off'));
  }

  get footprint(): Footprint {
    return this.#disk.footprint;
  }

  /** Says whether anything that was read or searched for has changed. */
  rereadDisk(): boolean {
    const { root } = this.#disk;
    const now = new Inputs(root, this.#disk);
    now.exclude(this.#generated);
    if (now.matches(this.#disk.footprint)) return false;
    this.#disk = new Inputs(root, now);
    return (this.#hasDiskChanged = true);
  }

  async check(documents: readonly OpenDocument[], isThorough: boolean): Promise<Snapshot> {
    const inputs = new EditorInputs(this.#disk, documents);
    const config = await this.#currentConfig(inputs, isThorough);
    const options = this.#options;
    const found: Diagnostic[] = [...config.diagnostics];
    const runner = this.#runner.begin(isThorough, (path) => !!inputs.documentAt(path));
    const views = { inputs, outputs: inputs };
    if (options !== undefined && !options.isGeneratesOnly) {
      this.#generated = readManifest(options.settings.output, this.#disk);
      this.#disk.exclude(this.#generated);
      const { diagnostics } = await runStages(options, runner, views);
      const database = runner.valueOf('sql') as DatabaseIr | undefined;
      found.push(...diagnostics.map((one) => withMapperPlaces(one, options.app, database)));
    }
    const others = generatesApis(options?.generates, inputs.root);
    for (const { name, options: api } of others) {
      const run: Stage<never>['run'] = (context) => loadApi(name, api, context).then(() => ({}));
      const { diagnostics } = await runner.run({ name, settings: api, run }, views);
      found.push(...diagnostics.filter(isInvalidGraphql));
    }
    return new Snapshot({
      inputs,
      documents,
      sql: options?.isGeneratesOnly ? undefined : options?.sql,
      graphqlApis: [...(options?.apis ?? []), ...others].flatMap(({ name, options: api }) =>
        api && 'graphql' in api ? { name, options: api } : [],
      ),
      folders: this.#start.folders,
      generated: this.#generated,
      diagnostics: await placeDiagnostics(found, config.file, inputs),
      isConfigStale: !inputs.matches(config.footprint),
      sqlContext: () => this.#runner.contextOf('sql', inputs),
    });
  }

  /** Running a config at each keystroke would run half-typed code, so it waits for a pause. */
  async #currentConfig(inputs: EditorInputs, isThorough: boolean): Promise<Config> {
    const earlier = this.#config;
    const hasDiskChanged = this.#hasDiskChanged;
    this.#hasDiskChanged = false;
    if (earlier !== undefined) {
      const isStale = !inputs.matches(earlier.footprint);
      const mayBeFixed = hasDiskChanged && earlier.diagnostics.some(isError);
      const mayRun = isThorough || hasDiskChanged || earlier.file === undefined;
      if (!mayBeFixed && !(isStale && mayRun)) return earlier;
    }
    const { project } = this.#start;
    const recording = new RecordingInputs(inputs);
    this.#onConfig(true);
    const views = { inputs: recording, outputs: this.#disk };
    const loaded = await loadConfig(project, this.#configRunner, views).finally(() =>
      this.#onConfig(false),
    );
    if (loaded.options !== undefined) this.#options = withoutExtraOutput(loaded.options);
    return (this.#config = { ...loaded, footprint: recording.footprint });
  }
}

/** Plugins and other tools' generators only add output, and their code may do anything. */
function withoutExtraOutput({ settings, apis, ...options }: Options): Options {
  return {
    ...options,
    settings: { ...settings, validators: undefined },
    plugins: [],
    apis: apis.map(({ name, options: api }) => ({
      name,
      options: api && ('graphql' in api ? { ...api, typedDocuments: false } : api),
    })),
  };
}
