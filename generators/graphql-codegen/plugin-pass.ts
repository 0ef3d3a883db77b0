import type { GeneratesOptions } from '../config/generates-config.js';
import { isError, type Diagnostic } from '../diagnostics/diagnostic.js';
import { Hooks } from './hooks.js';
import { permits, type PluginFile } from './outputs.js';
import { digest } from '../pipeline/files/digest.js';
import { InputFile } from '../pipeline/files/input-file.js';
import { planOutput, type Change } from '../pipeline/output/plan-output.js';
import type { PluginOutput } from './plugin-output.js';
import type { Views } from '../pipeline/stages/stage-runner.js';
import type { GeneratedFile } from '../pipeline/stages/stage.js';
import { generatesStage } from './generates-stage.js';

const CACHE_NAME = 'generates hooks';
/** What formatters add, drop and swap. */
const LAYOUT = /[\s'"`,;()|&\\]+/g;

/**
 * The files of a `generates` block in one pass. They have no header and no manifest, so they are
 * replaced as graphql-codegen would replace them, with its hooks around the writing.
 */
export class PluginPass {
  readonly hooks: Hooks;
  readonly #output: PluginOutput;
  readonly #options: GeneratesOptions;
  readonly #views: Views;
  readonly #found: Diagnostic[];
  readonly #isWriting: boolean;
  #files: readonly PluginFile[] = [];
  /** The files that are to be written, or whose hooks have yet to run. */
  #due: readonly PluginFile[] = [];

  constructor(output: PluginOutput, options: GeneratesOptions, views: Views, found: Diagnostic[]) {
    this.hooks = new Hooks(options, views.inputs.root, (error) => found.push(error));
    this.#output = output;
    this.#options = options;
    this.#views = views;
    this.#found = found;
    this.#isWriting = output.cache.isWritable;
  }

  async generate(): Promise<GeneratedFile[]> {
    const result = await this.#output.runner.run(generatesStage(this.#options), this.#views);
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
    const settled = new Set(this.#output.cache.read(CACHE_NAME)?.split('\n'));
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

  async beforeWrite(): Promise<void> {
    if (this.#due.length === 0) return;
    if (!(await this.hooks.run('beforeAllFileWrite', this.#filenames))) return;
    for (const file of this.#due) if (!(await this.hooks.announce(file))) return;
  }

  async afterWrite(): Promise<void> {
    this.#output.written = this.#files;
    for (const { filename, output } of this.#due) {
      if (!(await this.hooks.run('afterOneFileWrite', [filename], output))) return;
    }
    if (this.#due.length > 0) {
      if (!(await this.hooks.run('afterAllFileWrite', this.#filenames))) return;
      const records = this.#files
        .filter((file) => this.#laterScripts(file).length > 0)
        .map((file) => this.#record(file, new InputFile(this.#views.outputs.root, file.path)));
      if (records.length > 0) this.#output.cache.write(CACHE_NAME, records.join('\n'));
    }
    await this.hooks.run('beforeDone');
  }

  get #filenames(): string[] {
    return this.#files.map(({ filename }) => filename);
  }

  /** What a preset gave in the last round of a watch and gives no longer. */
  #removals(): Change[] {
    const kept = new Set(this.#files.map(({ path }) => path));
    // An output that failed under `allowPartialOutputs` has no files, and keeps its old ones.
    const outputs = new Set(this.#files.map(({ output }) => output));
    return this.#output.written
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

  /** Says that these hooks turned this text into that file, so neither needs doing again. */
  #record(file: PluginFile, { fingerprint }: InputFile): string {
    return digest(JSON.stringify([file.path, file.text, this.#laterScripts(file), fingerprint]));
  }
}
