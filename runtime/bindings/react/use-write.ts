import { useInsertionEffect, useMemo, useRef, useState } from 'react';
import {
  WRITE_IDLE,
  writeActions,
  type WriteActions,
  type WriteState,
} from '../core/write-state.js';

/** The state of a write's latest run. Its functions are the same on every render. */
export type UsedWrite<Arguments extends unknown[], Result> = WriteState<Result> &
  WriteActions<Arguments, Result>;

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

  const [actions] = useState(() =>
    writeActions((...given: Arguments) => latestWrite.current(...given), setState),
  );
  return useMemo(() => ({ ...state, ...actions }), [state, actions]);
}
