/** Hands out names, none twice. */
export class NamePool {
  readonly #taken: Set<string>;
  readonly #counts = new Map<string, number>();

  constructor(reserved: Iterable<string> = []) {
    this.#taken = new Set(reserved);
  }

  /** The first free candidate; failing that, the last one with a number. */
  claim(...candidates: readonly [string, ...string[]]): string {
    const stem = candidates.at(-1) ?? candidates[0];
    let name = candidates.find((candidate) => !this.#taken.has(candidate)) ?? stem;
    while (this.#taken.has(name)) {
      const count = (this.#counts.get(stem) ?? 1) + 1;
      this.#counts.set(stem, count);
      name = `${stem}${/\d$/.test(stem) ? '_' : ''}${count}`;
    }
    this.#taken.add(name);
    return name;
  }
}
