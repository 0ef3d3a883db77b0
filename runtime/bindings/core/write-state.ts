import { toError } from '../../values/thrown.js';

export type WriteState<Result> =
  | { readonly status: 'idle' | 'pending'; readonly data: undefined; readonly error: undefined }
  | { readonly status: 'success'; readonly data: Result; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: Error };

export const WRITE_IDLE: WriteState<never> = { status: 'idle', data: undefined, error: undefined };

/** Reports the state of a write's latest run. The outcome of an earlier run is not reported. */
export class WriteTracker<Result> {
  readonly #onState: (state: WriteState<Result>) => void;
  #latestRun = 0;

  constructor(onState: (state: WriteState<Result>) => void) {
    this.#onState = onState;
  }

  /** Never rejects: a failure gives `undefined`, and is reported as a state. */
  async run(write: () => Promise<Result>): Promise<Result | undefined> {
    const thisRun = ++this.#latestRun;
    this.#onState({ status: 'pending', data: undefined, error: undefined });
    let outcome: WriteState<Result>;
    try {
      outcome = { status: 'success', data: await write(), error: undefined };
    } catch (error) {
      outcome = { status: 'error', data: undefined, error: toError(error) };
    }
    if (thisRun === this.#latestRun) this.#onState(outcome);
    return outcome.data;
  }

  reset(): void {
    this.#latestRun++;
    this.#onState(WRITE_IDLE);
  }
}
