import { ApiError } from './api-error.js';

/** The longest delay that timers take; a longer one fires at once. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Ends some work when the caller aborts or its time is up. Its signal's reason is an `ApiError`. */
export interface Deadline {
  readonly signal: AbortSignal;
  /** Rejects as soon as the signal fires, even if the work takes no notice of it. */
  race<Value>(work: Value | PromiseLike<Value>): Promise<Value>;
  /** Lifts the time limit. The caller can still abort. */
  stopClock(): void;
  /** Lets go of the timer and of the caller's signal. */
  release(): void;
}

export function startDeadline(operation: string, caller?: AbortSignal, limitMs = 0): Deadline {
  const controller = new AbortController();
  const { signal } = controller;
  // Kept here as well, since not every platform's signal carries a reason.
  let failure: ApiError | undefined;
  const fail = (error: ApiError): void => controller.abort((failure ??= error));
  const onAbort = (): void =>
    fail(new ApiError('aborted', `${operation} was aborted.`, { cause: caller?.reason }));
  const onTimeout = (): void =>
    fail(new ApiError('timeout', `${operation} took more than ${limitMs} ms.`));
  const timer =
    limitMs > 0 && limitMs <= LONGEST_TIMER_MS ? setTimeout(onTimeout, limitMs) : undefined;
  if (caller?.aborted) onAbort();
  else caller?.addEventListener('abort', onAbort);

  return {
    signal,
    race: (work) =>
      new Promise((resolve, reject) => {
        const stop = (): void => reject(failure);
        if (failure) stop();
        signal.addEventListener('abort', stop);
        void Promise.resolve(work)
          .then(resolve, reject)
          .then(() => signal.removeEventListener('abort', stop));
      }),
    stopClock: () => clearTimeout(timer),
    release() {
      clearTimeout(timer);
      caller?.removeEventListener('abort', onAbort);
    },
  };
}

/** Waits, unless the caller aborts. */
export async function pause(operation: string, ms: number, caller?: AbortSignal): Promise<void> {
  const deadline = startDeadline(operation, caller);
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    await deadline.race(new Promise((resolve) => (timer = setTimeout(resolve, ms))));
  } finally {
    clearTimeout(timer);
    deadline.release();
  }
}
