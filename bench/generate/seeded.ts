export interface Dice {
  /** From 0 up to, not including, the limit. */
  below(limit: number): number;
  pick<Item>(items: readonly Item[]): Item;
}

/** The same rolls on every run (Park and Miller's generator). */
export function seeded(): Dice {
  let state = 20_260_101;
  const below = (limit: number): number => (state = (state * 48_271) % 2_147_483_647) % limit;
  return { below, pick: <Item>(items: readonly Item[]) => items[below(items.length)] as Item };
}

export function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}
