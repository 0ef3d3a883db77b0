import type { InputFile } from '../../pipeline/files/input-file.js';
import { Inputs, type Footprint } from '../../pipeline/files/inputs.js';

/** Reads through other inputs, and keeps a footprint of its own. */
export class RecordingInputs extends Inputs {
  readonly #inputs: Inputs;
  readonly #paths = new Set<string>();
  readonly #searches: (readonly string[])[] = [];

  constructor(inputs: Inputs) {
    super(inputs.root);
    this.#inputs = inputs;
  }

  override file(path: string): InputFile {
    this.#paths.add(path);
    return this.#inputs.file(path);
  }

  override find(patterns: readonly string[]): readonly string[] {
    this.#searches.push(patterns);
    return this.#inputs.find(patterns);
  }

  override get footprint(): Footprint {
    return {
      files: [...this.#paths].map((path) => [path, this.#inputs.file(path).fingerprint]),
      searches: this.#searches.map((patterns) => [patterns, this.#inputs.find(patterns)]),
    };
  }
}
