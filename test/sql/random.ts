/** Seeded choices, the same on every machine. */
export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = seed;
  }

  /** A whole number from 0 to `bound - 1`. */
  below(bound: number): number {
    this.#state = (Math.imul(this.#state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.#state / 2 ** 32) * bound);
  }

  chance(percent: number): boolean {
    return this.below(100) < percent;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  /** Runs one of the makers. */
  one<Item>(...makers: (() => Item)[]): Item {
    return this.pick(makers)();
  }

  maybe(percent: number, make: () => string): string {
    return this.chance(percent) ? make() : '';
  }

  list(least: number, most: number, make: (index: number) => string): string {
    const length = least + this.below(most - least + 1);
    return Array.from({ length }, (_, index) => make(index)).join(', ');
  }
}
