/** After this many unknown items in a row, the list is taken to be a different one. */
const MOST_UNKNOWN = 10_000;

/** Follows a refresh, to tell when it has reached the last item that was loaded before it. */
export class ReadingPlace {
  readonly #known: ReadonlySet<string>;
  readonly #last: string | undefined;
  readonly #met = new Set<string>();
  #unknownRun = 0;
  #pageCount = 0;
  /** How many pages it takes to hold all the known items that have come. */
  pagesNeeded = 0;

  /** Takes the identities of the items that were loaded, in order. */
  constructor(identities: readonly (string | undefined)[]) {
    const known = identities.filter((identity) => identity !== undefined);
    this.#known = new Set(known);
    this.#last = known.at(-1);
  }

  /** Takes in the next page, and says whether it is the last that is needed. */
  isReachedBy(identities: readonly (string | undefined)[]): boolean {
    this.#pageCount++;
    for (const identity of identities) {
      if (identity !== undefined && this.#known.has(identity)) {
        this.#met.add(identity);
        [this.#unknownRun, this.pagesNeeded] = [0, this.#pageCount];
      } else this.#unknownRun++;
    }
    if (this.#last === undefined || this.#met.size === this.#known.size) return true;
    // The last item may have been deleted, or moved up. Most of the others then show where it was.
    const isAmongLast = this.#met.size * 2 >= this.#known.size;
    const isPast = this.#unknownRun >= Math.max(1, identities.length);
    return (
      (isAmongLast && (this.#met.has(this.#last) || isPast)) || this.#unknownRun > MOST_UNKNOWN
    );
  }
}
