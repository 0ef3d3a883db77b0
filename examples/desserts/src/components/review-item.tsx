import { useRef, useState, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { useWrite } from 'tenon-codegen/react';
import type { Review } from '../../../../generated/index.js';
import { TimeAgo } from '../../../common/time-ago.js';
import { useApp } from '../app.js';
import { useUser } from '../user.js';
import { ConfirmButton } from './confirm-button.js';
import { ReviewForm } from './forms/review-form.js';
import { Problem } from './problem.js';
import { Stars } from './stars.js';

interface Props {
  readonly review: Review;
  readonly isPending: boolean;
}

export function ReviewItem({ review, isPending }: Props): ReactNode {
  const { reviews } = useApp().repositories;
  const isMine = review.author_id === useUser()?.id;
  const [isEditing, setEditing] = useState(false);
  const editButton = useRef<HTMLButtonElement>(null);
  const remove = useWrite(() => reviews.remove({ reviewId: review.id }));

  function stopEditing(): void {
    flushSync(() => setEditing(false));
    editButton.current?.focus();
  }

  if (isEditing) {
    return (
      <ReviewForm
        className="panel"
        subject={review.id}
        review={review}
        autoFocus
        onSave={async (_, input) => {
          if (Object.keys(input).length > 0) await reviews.update({ reviewId: review.id, input });
          stopEditing();
        }}
        onCancel={stopEditing}
      />
    );
  }
  return (
    <div className={isPending ? 'review pending' : 'review'}>
      <div className="row small">
        <strong>{review.author_name}</strong>
        <Stars rating={review.rating} />
        <span className="muted">
          <TimeAgo date={review.created_at} />
        </span>
        {isPending && <span className="badge">Pending</span>}
      </div>
      <p>{review.text}</p>
      <Problem error={remove.error} />
      {isMine && (
        <div className="row">
          <button className="button small" ref={editButton} onClick={() => setEditing(true)}>
            Edit
          </button>
          <ConfirmButton
            className="button small danger"
            label="Delete"
            question="Delete this review?"
            onConfirm={remove.run}
          />
        </div>
      )}
    </div>
  );
}
