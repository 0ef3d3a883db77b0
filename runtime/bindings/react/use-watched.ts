import { useMemo, useState, useSyncExternalStore } from 'react';
import { lastSuccess, type Watch } from '../core/watch.js';

/**
 * The latest state of `watch`, or `initial` until it has one. It subscribes after the render, and
 * again whenever `watch` changes.
 */
export function useWatched<State>(watch: Watch<State> | undefined, initial: State): State {
  const store = useMemo(() => {
    let latest: { readonly state: State } | undefined;
    return {
      snapshot: () => latest,
      subscribe(onChange: () => void) {
        const stop = watch?.((state) => {
          latest = { state };
          onChange();
        });
        return () => stop?.();
      },
    };
  }, [watch]);
  const latest = useSyncExternalStore(store.subscribe, store.snapshot, () => undefined);
  return latest ? latest.state : initial;
}

/** If `isWanted` and `state` is loading, the successful state that came just before it. */
export function usePrevious<State extends { readonly status: string }>(
  state: State,
  isWanted: boolean,
): State | undefined {
  const [previous, setPrevious] = useState<State>();
  const next = isWanted ? lastSuccess(previous, state) : undefined;
  if (next !== previous) setPrevious(next);
  return state.status === 'loading' ? next : undefined;
}
