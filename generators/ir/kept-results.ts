import type { TextCache } from './stage-context.js';

type Stored = readonly [scope: string, entries: readonly (readonly [string, unknown])[]];

/**
 * Results of small pieces of work, kept as JSON in one entry of the build cache. A key must name all
 * that its result depends on, apart from the `scope` that they share.
 */
export class KeptResults {
  readonly #cache: TextCache;
  readonly #entry: string;
  readonly #scope: string;
  #earlier: Map<string, unknown>;
  /** Those of the last round, if it ended in an error. */
  #unsaved = new Map<string, unknown>();
  #used = new Map<string, unknown>();
  #hasNews = false;

  constructor(cache: TextCache, entry: string, scope: string) {
    this.#cache = cache;
    this.#entry = entry;
    this.#scope = scope;
    const text = cache.read(entry);
    const isInScope = text?.startsWith(`[${JSON.stringify(scope)},`);
    this.#earlier = new Map(text && isInScope ? (JSON.parse(text) as Stored)[1] : []);
  }

  /** Rounds that are never saved must not add up, as in an editor while an error stays. */
  startRound(): void {
    [this.#unsaved, this.#used] = [this.#used, new Map()];
  }

  find<Result>(key: string): Result | undefined {
    const result = this.#used.get(key) ?? this.#unsaved.get(key) ?? this.#earlier.get(key);
    if (result !== undefined) this.#used.set(key, result);
    return result as Result | undefined;
  }

  keep<Result>(key: string, result: Result): Result {
    this.#used.set(key, result);
    this.#hasNews = true;
    return result;
  }

  get<Result>(key: string, compute: () => Result): Result {
    return this.find<Result>(key) ?? this.keep(key, compute());
  }

  /** Ends a round. What it did not ask for is forgotten. */
  save(): void {
    const stored: Stored = [this.#scope, [...this.#used]];
    if (this.#hasNews) this.#cache.write(this.#entry, JSON.stringify(stored));
    [this.#earlier, this.#used, this.#hasNews] = [this.#used, new Map(), false];
  }
}
