import type { ReactNode } from 'react';
import { useOutbox, useRead } from 'tenon-codegen/react';
import { rowKey, writesTo } from 'tenon-codegen/runtime';
import type { Dessert } from '../../../../generated/index.js';
import { useApp } from '../app.js';
import { useVisible } from '../use-visible.js';
import { useUser } from '../user.js';
import { ReviewForm } from './forms/review-form.js';
import { OutboxItem } from './outbox-item.js';
import { ReviewItem } from './review-item.js';
import { SignInLink } from './sign-in-link.js';

/** The rows of the `review` table: those from the server, and those that wait to be sent. */
export function Reviews({ dessert }: { readonly dessert: Dessert }): ReactNode {
  const { outbox, repositories } = useApp();
  const user = useUser();
  const dessertId = dessert.id;
  const { pending, refused } = useOutbox(outbox);
  const refusedChanges = refused.filter(({ name }) => name !== 'reviews.create');
  // Over HTTP/1.1 all tabs share six connections, so one in the background gives up its stream.
  const policy = useVisible() ? 'cache-and-network' : 'cache-only';
  const { status, data: reviews = [] } = useRead(repositories.reviews.of({ dessertId }), {
    policy,
    keepPrevious: true,
  });

  return (
    <section className="stack reviews">
      <h2>Reviews</h2>
      {status !== 'loading' && reviews.length === 0 && (
        <p className="muted">
          {status === 'error' && dessert.review_count > 0
            ? 'Its reviews are not on this device yet.'
            : 'Nobody has reviewed this yet.'}
        </p>
      )}
      <ul className="stack">
        {/* A new review's id changes when the server has it. Its `rowKey` does not. */}
        {reviews.map((review) => (
          <li key={rowKey(review)} className="stack">
            <ReviewItem
              review={review}
              isPending={writesTo(pending, 'Review', review).length > 0}
            />
            {writesTo(refusedChanges, 'Review', review).map((entry) => (
              <OutboxItem key={entry.id} entry={entry} />
            ))}
          </li>
        ))}
        {refused
          .filter(
            (entry) => entry.name === 'reviews.create' && entry.arguments.dessertId === dessertId,
          )
          .map((entry) => (
            <li key={entry.id}>
              <OutboxItem entry={entry} />
            </li>
          ))}
      </ul>
      {user ? (
        <ReviewForm
          className="panel"
          action="Post review"
          subject={`new review of ${dessertId}`}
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
