import type { ReactNode } from 'react';
import type { Dessert } from '../../../../generated/index.js';
import { count } from '../count.js';
import { Icon } from './icon.js';

export const RATINGS = [1, 2, 3, 4, 5];

export function Stars({ rating }: { readonly rating: number }): ReactNode {
  return (
    <span className="stars" role="img" aria-label={`${rating} out of 5`}>
      {RATINGS.map((star) => (
        <span key={star} className={star <= Math.round(rating) ? 'lit' : undefined}>
          <Icon name="star" />
        </span>
      ))}
    </span>
  );
}

export function MeanRating({ dessert }: { readonly dessert: Dessert }): ReactNode {
  const { rating, review_count } = dessert;
  if (rating === null) return <p className="muted small">No reviews yet</p>;
  return (
    <p className="row mean muted small">
      <Stars rating={Number(rating.toFixed(1))} />
      {rating.toFixed(1)} · {count(review_count, 'review')}
    </p>
  );
}
