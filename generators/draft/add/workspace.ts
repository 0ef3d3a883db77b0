import { isError } from '../../diagnostics/diagnostic.js';
import { Inputs } from '../../pipeline/files/inputs.js';
import { RecordingContext, type Memos } from '../../pipeline/files/recording-context.js';
import type { Change } from '../../pipeline/output/plan-output.js';
import { openFile } from '../edit/draft.js';
import { AddFailure } from './added.js';

/** The project as it would be with the draft written. Nothing here touches the disk's files. */
export class Workspace {
  readonly root: string;
  readonly #memos: Memos = new Map();
  #texts = new Map<string, string>();
  #inputs: Inputs;
  #isStale = false;

  constructor(root: string) {
    this.root = root;
    this.#inputs = new Inputs(root);
  }

  get inputs(): Inputs {
    if (this.#isStale) this.#inputs = new Inputs(this.root, this.#inputs, this.#texts);
    this.#isStale = false;
    return this.#inputs;
  }

  get overlay(): ReadonlyMap<string, string> {
    return new Map(this.#texts);
  }

  /** Goes back to an earlier `overlay`. */
  restore(overlay: ReadonlyMap<string, string>): void {
    [this.#texts, this.#isStale] = [new Map(overlay), true];
  }

  /** A file's text exactly as it is, or nothing if there is no such file. */
  read(path: string): string | undefined {
    return this.#texts.get(path) ?? this.#onDisk(path).text;
  }

  write(path: string, text: string): void {
    this.#texts.set(path, text);
    this.#isStale = true;
  }

  get changes(): Change[] {
    return [...this.#texts].flatMap(([wanted, after]) => {
      const { path, text: before } = this.#onDisk(wanted);
      return before === after ? [] : { path, before, after };
    });
  }

  /** Runs a stage on the files as they now are, and gives its diagnostics beside its value. */
  async attempt<Value>(
    stage: (context: RecordingContext) => Promise<Value> | Value,
  ): Promise<[Value, RecordingContext['diagnostics']]> {
    const context = new RecordingContext(this.inputs, this.#memos);
    const value = await stage(context);
    for (const [key, memo] of context.memos) this.#memos.set(key, memo);
    return [value, context.diagnostics];
  }

  /** Like `attempt`, but an error ends the planning. */
  async run<Value>(stage: (context: RecordingContext) => Promise<Value> | Value): Promise<Value> {
    const [value, diagnostics] = await this.attempt(stage);
    if (diagnostics.some(isError)) throw new AddFailure(...diagnostics.filter(isError));
    return value;
  }

  #onDisk(path: string): { path: string; text: string | undefined } {
    const context = new RecordingContext(new Inputs(this.root));
    const file = openFile(path, context);
    if (file === undefined) throw new AddFailure(...context.diagnostics);
    return file;
  }
}
