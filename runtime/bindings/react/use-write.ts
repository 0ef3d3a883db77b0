import { useCallback, useInsertionEffect, useMemo, useRef, useState } from 'react';
import { toError } from '../../values/thrown.js';

type WriteState<Result> =
  | { readonly status: 'idle' | 'pending'; readonly data: undefined; readonly error: undefined }
  | { readonly status: 'success'; readonly data: Result; readonly error: undefined }
  | { readonly status: 'error'; readonly data: undefined; readonly error: Error };

/** How the latest run of a write stands. Its functions are the same on every render. */
export type UsedWrite<Arguments extends unknown[], Result> = WriteState<Result> & {
  /** Never rejects: a failure gives `undefined`, and shows as `error`. */
  readonly run: (...given: Arguments) => Promise<Result | undefined>;
  /** Goes back to `idle`. A write that is under way goes on unseen. */
  readonly reset: () => void;
};

const IDLE: WriteState<never> = { status: 'idle', data: undefined, error: undefined };

/** Tracks a write: a repository's, a SQL statement, or an async function that does several. */
export function useWrite<Arguments extends unknown[], Result>(
  write: (...given: Arguments) => Promise<Result>,
): UsedWrite<Arguments, Result> {
  const [state, setState] = useState<WriteState<Result>>(IDLE);
  const latestWrite = useRef(write);
  const latestRun = useRef(0);
  // This runs before any other effect, one of which may call `run`.
  useInsertionEffect(() => {
    latestWrite.current = write;
  });

  const run = useCallback(async (...given: Arguments) => {
    const thisRun = ++latestRun.current;
    setState({ status: 'pending', data: undefined, error: undefined });
    let outcome: WriteState<Result>;
    try {
      outcome = { status: 'success', data: await latestWrite.current(...given), error: undefined };
    } catch (error) {
      outcome = { status: 'error', data: undefined, error: toError(error) };
    }
    if (thisRun === latestRun.current) setState(outcome);
    return outcome.data;
  }, []);

  const reset = useCallback(() => {
    latestRun.current++;
    setState(IDLE);
  }, []);

  return useMemo(() => ({ ...state, run, reset }), [state, run, reset]);
}
