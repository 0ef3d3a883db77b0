import { toError } from '../../values/thrown.js';
import type { Extent } from './fetch/fetch-result.js';
import type { ReadSpec } from './read-spec.js';
import type { Cached } from './view/result-view.js';
import type { Outcome } from './watch/watcher.js';

/** A fetch that is under way. */
export interface Flight {
  readonly spec: ReadSpec;
  readonly extent: Extent;
  readonly writeCount: number;
  readonly done: Promise<Cached | undefined>;
  isStoring: boolean;
}

/** Hears that a request has left, and how it ended. */
export type FetchListener = (outcome?: Outcome) => void;

/** The fetches that are under way, and who listens to them, by the id of their result. */
export class Flights {
  readonly #flights = new Map<string, readonly Flight[]>();
  readonly #listeners = new Map<string, Set<FetchListener>>();

  of(id: string): readonly Flight[] {
    return this.#flights.get(id) ?? [];
  }

  listen(id: string, listener: FetchListener): () => void {
    const listeners = this.#listeners.get(id) ?? new Set();
    this.#listeners.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#listeners.delete(id);
    };
  }

  add(id: string, flight: Flight): void {
    const end = (outcome: Outcome): void => {
      const isLatest = this.of(id).at(-1) === flight;
      const rest = this.of(id).filter((other) => other !== flight);
      if (rest.length > 0) this.#flights.set(id, rest);
      else this.#flights.delete(id);
      this.#tell(id, isLatest || outcome.isStored ? outcome : undefined);
    };
    void flight.done.then(
      (cached) =>
        end({
          isStored: true,
          error: cached?.error,
          unstored: cached?.unstoredPages ? cached : undefined,
        }),
      (error: unknown) => end({ isStored: false, error: toError(error) }),
    );
    this.#flights.set(id, [...this.of(id), flight]);
    this.#tell(id);
  }

  #tell(id: string, outcome?: Outcome): void {
    for (const listener of [...(this.#listeners.get(id) ?? [])]) listener(outcome);
  }
}
