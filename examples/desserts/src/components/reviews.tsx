import type { ReactNode } from 'react';
import { useOutbox, useQuery } from 'tenon-codegen/react';
import { writesTo } from 'tenon-codegen/runtime';
import type { Dessert } from '../../../../generated/index.js';
import { useApp } from '../app.js';
import { useUser } from '../user.js';
import { OutboxItem } from './outbox-item.js';
import { ReviewForm } from './review-form.js';
import { ReviewItem } from './review-item.js';
import { SignInLink } from './sign-in-link.js';

/** The rows of the `review` table: those from the server, and those that wait to be sent. */
export function Reviews({ dessert }: { readonly dessert: Dessert }): ReactNode {
  const { db, outbox, repositories } = useApp();
  const user = useUser();
  const dessertId = dessert.id;
  const { data: reviews } = useQuery(db.reviewQueries.selectForDessert({ dessert_id: dessertId }));
  const { pending, refused } = useOutbox(outbox);

  return (
    <section className="stack reviews">
      <h2>Reviews</h2>
      {reviews?.length === 0 && (
        <p className="muted">
          {dessert.review_count === 0
            ? 'Nobody has reviewed this yet.'
            : 'Its reviews are not on this device yet.'}
        </p>
      )}
      <ul className="stack">
        {reviews?.map((review) => (
          <ReviewItem
            key={review.id}
            review={review}
            isPending={writesTo(pending, 'Review', review).length > 0}
          />
        ))}
        {refused
          .filter(
            (entry) => entry.name === 'reviews.create' && entry.arguments.dessertId === dessertId,
          )
          .map((entry) => (
            <OutboxItem key={entry.id} entry={entry} />
          ))}
      </ul>
      {user ? (
        <ReviewForm
          onSave={(input) =>
            repositories.reviews.create(
              { dessertId, input },
              { values: { author_id: user.id, author_name: user.name, created_at: new Date() } },
            )
          }
        />
      ) : (
        <p className="muted">
          <SignInLink /> to write a review.
        </p>
      )}
    </section>
  );
}
