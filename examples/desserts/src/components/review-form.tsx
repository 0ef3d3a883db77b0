import type { ReactNode } from 'react';
import { useWrite } from 'tenon-codegen/react';
import type { ReviewInput } from '../../../../generated/apis/bakery/index.js';
import { formValues } from '../form-values.js';
import { Icon } from './icon.js';
import { Problem } from './problem.js';
import { RATINGS } from './stars.js';

interface Props {
  /** The review to edit. */
  readonly review?: ReviewInput;
  readonly onSave: (input: ReviewInput) => Promise<unknown>;
  readonly onCancel?: () => void;
}

export function ReviewForm({ review, onSave, onCancel }: Props): ReactNode {
  const save = useWrite(async (input: ReviewInput, form: HTMLFormElement) => {
    await onSave(input);
    form.reset();
  });
  return (
    <form
      className="panel"
      onSubmit={(event) => {
        const value = formValues(event);
        if (save.status === 'pending') return;
        void save.run(
          { rating: Number(value('rating')), text: value('text') },
          event.currentTarget,
        );
      }}
    >
      <fieldset className="rating-field">
        <legend>Your rating</legend>
        {RATINGS.map((rating) => (
          <label key={rating}>
            <Icon name="star" />
            <input
              type="radio"
              name="rating"
              value={rating}
              aria-label={`${rating} out of 5`}
              defaultChecked={rating === (review?.rating ?? 5)}
            />
          </label>
        ))}
      </fieldset>
      <label className="field">
        Your review
        <textarea
          name="text"
          defaultValue={review?.text}
          autoFocus={!!review}
          required
          maxLength={500}
          rows={2}
        />
      </label>
      <Problem error={save.error} />
      <div className="row">
        <button className="button primary">{review ? 'Save' : 'Post review'}</button>
        {onCancel && (
          <button className="button" type="button" onClick={onCancel}>
            Cancel
          </button>
        )}
      </div>
    </form>
  );
}
