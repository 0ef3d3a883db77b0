import { parseConfig } from '../config/parse-config.js';
import type { Options, TenonConfig } from '../config/tenon-config.js';
import { isError, warningAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { Place } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import type { Inputs } from '../pipeline/files/inputs.js';
import { RecordingContext, type Memos } from '../pipeline/files/recording-context.js';

export interface Trial<Value> {
  readonly value: Value | undefined;
  readonly errors: readonly Diagnostic[];
  readonly warnings: readonly Diagnostic[];
}

/** Tries configs on the real stages, so that what `init` proposes is known to work. */
export class Trials {
  /** Reads the folder, and collects the diagnostics that the user will see. */
  readonly context: RecordingContext;
  readonly #inputs: Inputs;
  readonly #memos: Memos = new Map();

  constructor(inputs: Inputs) {
    this.#inputs = inputs;
    this.context = new RecordingContext(inputs);
  }

  async run<Value>(
    config: TenonConfig,
    stage: (options: Options, context: StageContext) => Promise<Value | undefined>,
  ): Promise<Trial<Value>> {
    const context = new RecordingContext(this.#inputs, this.#memos);
    const options = parseConfig(config, context.report);
    const value = options && (await stage(options, context));
    for (const [key, memo] of context.memos) this.#memos.set(key, memo);
    const { diagnostics } = context;
    return {
      value,
      errors: diagnostics.filter(isError),
      warnings: diagnostics.filter((diagnostic) => !isError(diagnostic)),
    };
  }

  /** Tells the user of something that was found but is not in the config, and why. */
  leaveOut(what: string, cause: Diagnostic, otherwiseAt: Place): void {
    const at = 'path' in cause.at ? cause.at : otherwiseAt;
    const message = `Left out ${what}. ${cause.message}`;
    this.context.report(warningAt('init/left-out', message, at, cause.hint));
  }
}

export function startOf(path: string): Place {
  return { path, line: 1, column: 1 };
}

export function pathOf({ at }: Diagnostic): string | undefined {
  return 'path' in at ? at.path : undefined;
}
