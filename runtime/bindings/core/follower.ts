import { lastSuccess, type Watch } from './watch.js';

/** Something to watch, as one render describes it. */
export interface Subject<State> {
  /** What the state is of, such as a read and its policy. A part may have an `equals` method. */
  readonly identity: readonly unknown[];
  readonly watch: Watch<State>;
}

export function isSameSubject(
  one: Subject<unknown> | undefined,
  other: Subject<unknown> | undefined,
): boolean {
  if (!one || !other) return one === other;
  return one.identity.every((part, index) => {
    const their = other.identity[index];
    return (
      part === their || (part as { equals?(other: unknown): boolean } | undefined)?.equals?.(their)
    );
  });
}

/** Holds the state of a subject that may change, for a framework that sets a component up once. */
export class Follower<State extends { readonly status: string }> {
  state: State;
  readonly #loading: State;
  readonly #onChange: () => void;
  #subject: Subject<State> | undefined;
  #stop: (() => void) | undefined;

  /** `onChange` is for what a watch reports later. After `follow`, read `state` again. */
  constructor(loading: State, onChange: () => void) {
    this.state = this.#loading = loading;
    this.#onChange = onChange;
  }

  /** Watches this subject from now on, unless it equals the one that is watched. */
  follow(subject: Subject<State> | undefined, keepPrevious = false): void {
    if (isSameSubject(subject, this.#subject)) return;
    this.#stop?.();
    this.#subject = subject;
    const kept = keepPrevious && subject ? lastSuccess(undefined, this.state) : undefined;
    let previous = kept && 'fetching' in kept ? { ...kept, fetching: true } : kept;
    this.state = previous ?? this.#loading;
    let isStarting = true;
    this.#stop = subject?.watch((state) => {
      if (state.status !== 'loading') previous = undefined;
      this.state = previous ?? state;
      if (!isStarting) this.#onChange();
    });
    isStarting = false;
  }
}
