import DataLoader from 'dataloader';
import type { Services } from '../container.js';
import type { SignedReviewRow } from '../generated/index.js';

/** Each gathers the dessert ids that a response needs, and reads for all with one statement. */
export interface Loaders {
  readonly reviews: DataLoader<string, SignedReviewRow[]>;
  readonly ratings: DataLoader<string, { mean: number; count: number } | undefined>;
}

export function createLoaders({ db }: Pick<Services, 'db'>): Loaders {
  // One request may read a dessert's reviews before and after it changes them.
  const options = { cache: false };
  return {
    reviews: new DataLoader(async (dessertIds) => {
      const byDessert = new Map(dessertIds.map((id): [string, SignedReviewRow[]] => [id, []]));
      for (const review of await db.reviewQueries.selectForDesserts({ dessertIds }).all()) {
        byDessert.get(review.dessertId)?.push(review);
      }
      return dessertIds.map((id) => byDessert.get(id) ?? []);
    }, options),
    ratings: new DataLoader(async (dessertIds) => {
      const rows = await db.reviewQueries.selectRatings({ dessertIds }).all();
      const byDessert = new Map(rows.map((row) => [row.dessertId, row]));
      return dessertIds.map((id) => byDessert.get(id));
    }, options),
  };
}
