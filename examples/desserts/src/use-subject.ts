import { useOutbox, useQuery } from 'tenon-codegen/react';
import type { Dessert, Review, TenonApp } from '../../../generated/index.js';
import { useApp } from './app.js';

export type Entry = Awaited<ReturnType<TenonApp['outbox']['entries']>>[number];

/** The dessert and the review that an unsent write is about, as far as this device has them. */
export function useSubject(entry: Entry): {
  dessert: Dessert | undefined;
  review: Review | undefined;
} {
  const { db, outbox } = useApp();
  const rows = useOutbox(outbox).entries.flatMap((other) => other.rows);
  // A row that waits to be deleted has left its table.
  const deleted = (id: string): unknown => rows.find((row) => row.deleted?.['id'] === id)?.deleted;
  const given: { reviewId?: string; dessertId?: string; input?: object } = entry.arguments;

  const { reviewId = '' } = given;
  const reviews = useQuery(db.reviewQueries.selectById({ id: reviewId }));
  const review = reviews.data?.[0] ?? (deleted(reviewId) as Review | undefined);

  const { dessertId = review?.dessert_id ?? '' } = given;
  const desserts = useQuery(db.dessertQueries.selectById({ id: dessertId }));
  const dessert = desserts.data?.[0] ?? (deleted(dessertId) as Dessert | undefined);
  return { dessert, review };
}
