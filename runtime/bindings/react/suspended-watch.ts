import { isSameSubject, type Subject } from '../core/follower.js';

/** How long a watch whose data has come waits for its component to mount. */
const UNCLAIMED_MS = 30_000;

interface Status {
  readonly status: string;
}

const watches = new Set<SuspendedWatch<Status>>();

/** React keeps no state for a component that suspends before it mounts, so its watch is kept here. */
export function suspendedWatch<State extends Status>(
  subject: Subject<State>,
): SuspendedWatch<State> {
  const known = [...watches].find((watch) => isSameSubject(watch.subject, subject));
  return (known as SuspendedWatch<State> | undefined) ?? new SuspendedWatch(subject);
}

export class SuspendedWatch<State extends Status> {
  readonly subject: Subject<State>;
  readonly #listeners = new Set<() => void>();
  #state: State | undefined;
  #changed: { readonly promise: Promise<void>; readonly resolve: () => void } | undefined;
  #stop: (() => void) | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(subject: Subject<State>) {
    this.subject = subject;
    this.#start();
  }

  readonly snapshot = (): State | undefined => this.#state;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    this.#start();
    return () => {
      this.#listeners.delete(listener);
      this.stopUnlessUsed(0);
    };
  };

  /** Resolves when the state is no longer `loading`. */
  settled(): Promise<void> {
    this.#start();
    let resolve = (): void => undefined;
    return (this.#changed ??= { promise: new Promise((done) => (resolve = done)), resolve })
      .promise;
  }

  stopUnlessUsed(afterMs: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      if (this.#listeners.size > 0 || this.#changed) return;
      watches.delete(this);
      this.#stop?.();
      this.#stop = undefined;
    }, afterMs);
    this.#timer.unref?.();
  }

  #start(): void {
    watches.add(this);
    this.#stop ??= this.subject.watch((state) => {
      this.#state = state;
      if (state.status !== 'loading' && this.#changed) {
        this.#changed.resolve();
        this.#changed = undefined;
        this.stopUnlessUsed(UNCLAIMED_MS);
      }
      for (const listener of [...this.#listeners]) listener();
    });
  }
}
