import { useInsertionEffect, useMemo, useRef, useState } from 'react';
import { WRITE_IDLE, WriteTracker, type WriteState } from '../core/write-state.js';

/** The state of a write's latest run. Its functions are the same on every render. */
export type UsedWrite<Arguments extends unknown[], Result> = WriteState<Result> & {
  /** Never rejects: a failure gives `undefined`, and shows as `error`. */
  readonly run: (...given: Arguments) => Promise<Result | undefined>;
  /** Goes back to `idle`. A write in progress continues, but its outcome is not shown. */
  readonly reset: () => void;
};

/** Tracks a write: a repository's, a SQL statement, or an async function that does several. */
export function useWrite<Arguments extends unknown[], Result>(
  write: (...given: Arguments) => Promise<Result>,
): UsedWrite<Arguments, Result> {
  const [state, setState] = useState<WriteState<Result>>(WRITE_IDLE);
  const latestWrite = useRef(write);
  // This runs before any other effect, one of which may call `run`.
  useInsertionEffect(() => {
    latestWrite.current = write;
  });

  const [actions] = useState(() => {
    const tracker = new WriteTracker<Result>(setState);
    return {
      run: (...given: Arguments) => tracker.run(() => latestWrite.current(...given)),
      reset: () => tracker.reset(),
    };
  });
  return useMemo(() => ({ ...state, ...actions }), [state, actions]);
}
