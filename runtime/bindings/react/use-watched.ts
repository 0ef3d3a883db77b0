import { useMemo, useState, useSyncExternalStore } from 'react';

export interface WatchOptions {
  /** When the arguments change, shows the old ones' data until the new ones have an answer. */
  readonly keepPrevious?: boolean | undefined;
}

/** Tells each state until the returned function is called. */
export type Watch<State> = (listener: (state: State) => void) => () => void;

/** The latest state of `watch`, or `initial`. Rendering starts nothing; a new `watch` starts over. */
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

/** While `state` is loading and `isWanted`, the success that came just before it. */
export function usePrevious<State extends { readonly status: string }>(
  state: State,
  isWanted: boolean,
): State | undefined {
  const [previous, setPrevious] = useState<State>();
  const isLoading = isWanted && state.status === 'loading';
  const next = isLoading ? previous : isWanted && state.status === 'success' ? state : undefined;
  if (next !== previous) setPrevious(next);
  return isLoading ? previous : undefined;
}
