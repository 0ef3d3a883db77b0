import { isError } from '../../diagnostics/diagnostic.js';
import type { StageContext } from '../../ir/stage-context.js';
import type { Footprint, Inputs } from '../../pipeline/files/inputs.js';
import { RecordingContext, type Memos } from '../../pipeline/files/recording-context.js';
import type { DiskViews } from '../../pipeline/stages/stage-runner.js';
import type { Stage, StageResult } from '../../pipeline/stages/stage.js';

/** It reads files only when a model has a type of the user's, and then starts the TypeScript compiler. */
const LINK_STAGE = 'models and repositories';
const SLOW_LINK_MS = 150;

interface Kept {
  readonly key: string;
  readonly footprint: Footprint;
  readonly memos: Memos;
  readonly result: StageResult<unknown>;
  readonly isThorough: boolean;
  readonly isSlow: boolean;
  /** The files whose results were left as they were. */
  readonly lagging: readonly string[];
}

class EditorContext extends RecordingContext {
  readonly expectsEdits = true;
  readonly lagging: string[] = [];
  readonly #isWanted: (path: string) => boolean;

  constructor(inputs: Inputs, memos: Memos | undefined, isWanted: (path: string) => boolean) {
    super(inputs, memos);
    this.#isWanted = isWanted;
  }

  mayLag(path: string): boolean {
    if (this.#isWanted(path)) return false;
    this.lagging.push(path);
    return true;
  }
}

/**
 * Runs the stages of `generate` for their diagnostics, and keeps all in memory. A quick run, for a
 * keystroke, prints no code, and leaves a slow link stage and the queries of closed files as they
 * were. A thorough run does the rest.
 */
export class EditorRunner {
  readonly #kept = new Map<string, Kept>();
  #isThorough = false;
  #isOpen: (path: string) => boolean = () => true;
  #runs = 0;

  /** Sets how the next stages are run. */
  begin(isThorough: boolean, isOpen: (path: string) => boolean): this {
    this.#isThorough = isThorough;
    this.#isOpen = isOpen;
    return this;
  }

  async run<Value>(stage: Stage<Value>, { inputs }: DiskViews): Promise<StageResult<Value>> {
    const key = JSON.stringify([stage.settings]);
    const earlier = this.#kept.get(stage.name);
    const isCurrent =
      earlier &&
      inputs.matches(earlier.footprint) &&
      earlier.key === key &&
      !earlier.lagging.some(this.#isOpen);
    // A failure's cause may lie outside the footprint, as a missing package does.
    const holds = this.#isThorough
      ? isCurrent && earlier.isThorough && !earlier.result.diagnostics.some(isError)
      : isCurrent || (stage.name === LINK_STAGE && earlier?.isSlow);
    const kept = earlier && holds ? earlier : await this.#redo(stage, key, inputs, earlier);
    this.#kept.set(stage.name, kept);
    return kept.result as StageResult<Value>;
  }

  /** A context in which a stage's work can be asked for again at no cost, through its memos. */
  contextOf(stage: string, inputs: Inputs): StageContext {
    return new EditorContext(inputs, this.#kept.get(stage)?.memos, this.#isOpen);
  }

  valueOf(stage: string): unknown {
    return this.#kept.get(stage)?.result.value();
  }

  async #redo(stage: Stage<unknown>, key: string, inputs: Inputs, earlier?: Kept): Promise<Kept> {
    const isThorough = this.#isThorough;
    const started = performance.now();
    const context = new EditorContext(
      inputs,
      earlier?.memos,
      isThorough ? () => true : this.#isOpen,
    );
    const hasErrors = (): boolean => context.diagnostics.some(isError);
    // A stage that is told of errors gives its value, and prints nothing.
    const { value, exports = [] } = await stage.run(context, () => !isThorough || hasErrors());
    const isSameInput =
      earlier?.key === key && earlier.lagging.length === 0 && inputs.matches(earlier.footprint);
    const version = (isSameInput && earlier.result.valueDigest) || String(++this.#runs);
    return {
      key,
      isThorough,
      lagging: context.lagging,
      footprint: context.footprint,
      memos: hasErrors() ? new Map([...(earlier?.memos ?? []), ...context.memos]) : context.memos,
      isSlow: context.footprint.files.length > 0 && performance.now() - started > SLOW_LINK_MS,
      result: {
        value: () => value,
        valueDigest: value === undefined ? undefined : version,
        diagnostics: context.diagnostics,
        files: [],
        exports: isThorough ? exports : (earlier?.result.exports ?? []),
      },
    };
  }
}
