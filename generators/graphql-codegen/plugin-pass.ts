import type { GeneratesOptions } from '../config/generates-config.js';
import { isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { Hooks } from './hooks.js';
import { permits, type PluginFile } from './outputs.js';
import { digest } from '../pipeline/files/digest.js';
import { InputFile } from '../pipeline/files/input-file.js';
import { planOutput, type Change } from '../pipeline/output/plan-output.js';
import type { BuildCache } from '../pipeline/stages/build-cache.js';
import type { StageRunner, DiskViews } from '../pipeline/stages/stage-runner.js';
import type { GeneratedFile } from '../pipeline/stages/stage.js';
import { generatesStage } from './generates-stage.js';

const CACHE_NAME = 'generates hooks';
/** Characters that a formatter may add, remove or replace. Comparisons ignore them. */
const LAYOUT = /[\s'"`,;()|&\\]+/g;

/** What lasts from one pass to the next. */
export interface PluginState {
  readonly runner: StageRunner;
  readonly cache: BuildCache;
  /** The block's files as of the last pass that wrote. */
  written: readonly PluginFile[];
}

/**
 * The files of a `generates` block in one pass. They have no header and no manifest, so they are
 * replaced as graphql-codegen would replace them, with its hooks around the writing.
 */
export class PluginPass {
  readonly hooks: Hooks;
  readonly #state: PluginState;
  readonly #options: GeneratesOptions;
  readonly #views: DiskViews;
  readonly #found: Diagnostic[];
  readonly #isWriting: boolean;
  #files: readonly PluginFile[] = [];
  /** The files that are to be written, or whose hooks have yet to run. */
  #due: readonly PluginFile[] = [];

  constructor(
    state: PluginState,
    options: GeneratesOptions,
    views: DiskViews,
    found: Diagnostic[],
  ) {
    this.hooks = new Hooks(options, views.inputs.root, (error) => found.push(error));
    this.#state = state;
    this.#options = options;
    this.#views = views;
    this.#found = found;
    this.#isWriting = state.cache.isWritable;
  }

  async generate(): Promise<GeneratedFile[]> {
    const result = await this.#state.runner.run(generatesStage(this.#options), this.#views);
    this.#found.push(...result.diagnostics);
    const errors = result.diagnostics.filter(isError).map(({ message }) => message);
    if (errors.length > 0 && this.#isWriting) await this.hooks.run('onError', [errors.join('\n')]);
    if (this.#found.some(isError)) return [];
    this.#files = await Promise.all((result.value() ?? []).map((file) => this.hooks.rewrite(file)));
    return this.#files.map(({ path, text }) => ({ path, text }));
  }

  /** What differs on disk. */
  plan(): Change[] {
    const { outputs } = this.#views;
    const settled = new Set(this.#state.cache.read(CACHE_NAME)?.split('\n'));
    const open = this.#files.filter((file) => {
      const onDisk = outputs.file(file.path);
      if (!onDisk.exists) return true;
      if (!permits(this.#options, file.output, 'updateExistingFiles')) return false;
      if (this.#laterScripts(file).length === 0) return true;
      if (this.#isWriting) return !settled.has(this.#record(file, onDisk));
      return onDisk.shownText?.replace(LAYOUT, '') !== file.text.replace(LAYOUT, '');
    });
    const owned = new Set(open.map(({ path }) => path));
    const writes = planOutput(open, owned, outputs, (error) => this.#found.push(error));
    const written = new Set(writes.map(({ path }) => path));
    this.#due = open.filter(
      (file) => written.has(file.path) || this.#laterScripts(file).length > 0,
    );
    return [...this.#removals(), ...writes];
  }

  /** Calls `write` between the hooks that come before and after it. Stops at the first error. */
  async withWriteHooks(write: () => void): Promise<void> {
    await this.#beforeWrite();
    if (this.#found.some(isError)) return;
    write();
    if (!this.#found.some(isError)) await this.#afterWrite();
  }

  async #beforeWrite(): Promise<void> {
    if (this.#due.length === 0) return;
    if (!(await this.hooks.run('beforeAllFileWrite', this.#filenames))) return;
    for (const file of this.#due) if (!(await this.hooks.announce(file))) return;
  }

  async #afterWrite(): Promise<void> {
    this.#state.written = this.#files;
    for (const { filename, output } of this.#due) {
      if (!(await this.hooks.run('afterOneFileWrite', [filename], output))) return;
    }
    if (this.#due.length > 0) {
      if (!(await this.hooks.run('afterAllFileWrite', this.#filenames))) return;
      const records = this.#files
        .filter((file) => this.#laterScripts(file).length > 0)
        .map((file) => this.#record(file, new InputFile(this.#views.outputs.root, file.path)));
      if (records.length > 0) this.#state.cache.write(CACHE_NAME, records.join('\n'));
    }
    await this.hooks.run('beforeDone');
  }

  get #filenames(): string[] {
    return this.#files.map(({ filename }) => filename);
  }

  /** Removes the files that a preset produced in the last round of a watch, but not in this one. */
  #removals(): Change[] {
    const kept = new Set(this.#files.map(({ path }) => path));
    // An output that failed under `allowPartialOutputs` has no files, and keeps its old ones.
    const outputs = new Set(this.#files.map(({ output }) => output));
    return this.#state.written
      .filter(({ path, output }) => !kept.has(path) && outputs.has(output))
      .filter(({ output }) => permits(this.#options, output, 'removeStaleFiles'))
      .map(({ path }) => this.#views.outputs.file(path))
      .filter(({ exists }) => exists)
      .map(({ path, shownText }) => ({ path, before: shownText, after: undefined }));
  }

  /** The scripts that may change the file once it is written. */
  #laterScripts({ output }: PluginFile): string[] {
    return [
      ...this.hooks.scripts('afterOneFileWrite', output),
      ...this.hooks.scripts('afterAllFileWrite'),
    ].map(({ script }) => String(script));
  }

  /**
   * A cache record that these hooks turned this text into the file on disk. While it matches, the
   * file is not written again and the hooks do not run.
   */
  #record(file: PluginFile, { fingerprint }: InputFile): string {
    return digest(JSON.stringify([file.path, file.text, this.#laterScripts(file), fingerprint]));
  }
}
