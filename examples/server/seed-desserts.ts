import type { Services } from './container.js';
import type { DessertInput } from './generated/resolver-types.js';

/** No password matches an empty hash, so nobody can sign in as the house. */
const HOUSE = { name: 'The bakery', email: 'house', passwordHash: '' };

/** Fills a bakery that has never been filled and has no desserts. The first comes out newest. */
export async function seedDesserts(
  { db, desserts }: Services,
  menu: readonly DessertInput[],
): Promise<void> {
  if (menu.length === 0) return;
  await db.transaction(async (tx) => {
    if ((await tx.dessertQueries.count().one()).total > 0) return;
    // Of several instances that start at once, only one gets the row.
    const [house] = await tx.accountQueries.insert(HOUSE);
    if (house) for (const input of menu.toReversed()) await desserts.create(house, input);
  });
}
