import { toError } from '../../values/thrown.js';

export type WriteState<Result> =
  | { readonly status: 'idle' | 'pending'; readonly data: undefined; readonly error: undefined }
  | { readonly status: 'success'; readonly data: Result; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: Error };

export interface WriteActions<Arguments extends unknown[], Result> {
  /** Never rejects: a failure gives `undefined`, and shows as `error`. */
  readonly run: (...given: Arguments) => Promise<Result | undefined>;
  /** Goes back to `idle`. A write in progress continues, but its outcome is not shown. */
  readonly reset: () => void;
}

export const WRITE_IDLE: WriteState<never> = { status: 'idle', data: undefined, error: undefined };

/** Reports the state of a write's latest run. The outcome of an earlier run is not reported. */
export function writeActions<Arguments extends unknown[], Result>(
  write: (...given: Arguments) => Promise<Result>,
  onState: (state: WriteState<Result>) => void,
): WriteActions<Arguments, Result> {
  let latestRun = 0;
  return {
    async run(...given) {
      const thisRun = ++latestRun;
      onState({ status: 'pending', data: undefined, error: undefined });
      let outcome: WriteState<Result>;
      try {
        outcome = { status: 'success', data: await write(...given), error: undefined };
      } catch (error) {
        outcome = { status: 'error', data: undefined, error: toError(error) };
      }
      if (thisRun === latestRun) onState(outcome);
      return outcome.data;
    },
    reset() {
      latestRun++;
      onState(WRITE_IDLE);
    },
  };
}
