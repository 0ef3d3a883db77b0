export interface WatchOptions {
  /** When the arguments change, keeps showing the old data until the new data arrives. */
  readonly keepPrevious?: boolean | undefined;
}

/** Calls `listener` with each new state, until the returned function is called. */
export type Watch<State> = (listener: (state: State) => void) => () => void;

/**
 * Implements `keepPrevious`. Given the state remembered so far and the current one, returns what
 * to remember next: the latest success, for as long as only loading has followed it.
 */
export function lastSuccess<State extends { readonly status: string }>(
  remembered: State | undefined,
  current: State,
): State | undefined {
  if (current.status === 'loading') return remembered;
  return current.status === 'success' ? current : undefined;
}
