import type { ReactNode } from 'react';
import type { ReviewInput } from '../../../../../generated/apis/bakery/index.js';
import { useDraft } from '../../use-draft.js';
import { Icon } from '../icon.js';
import { RATINGS } from '../stars.js';
import { Form, type FormProps } from './form.js';
import { TextField } from './text-field.js';

interface Props extends FormProps {
  /** Names its draft. */
  readonly subject: string;
  /** The review to edit. */
  readonly review?: ReviewInput | undefined;
  /** What the user typed before, in a write that was refused. */
  readonly typed?: Partial<ReviewInput>;
  readonly autoFocus?: boolean;
  readonly onSave: (values: ReviewInput, changes: Partial<ReviewInput>) => Promise<unknown>;
}

export function ReviewForm({
  subject,
  review,
  typed,
  autoFocus,
  onSave,
  ...form
}: Props): ReactNode {
  const { rating = 5, text = '' } = review ?? {};
  const { values, changes, change, forget } = useDraft<ReviewInput>(
    subject,
    { rating, text },
    typed,
  );
  return (
    <Form {...form} onSubmit={() => onSave(values, changes)} onDone={forget}>
      <fieldset className="rating-field">
        <legend>Your rating</legend>
        {RATINGS.map((rating) => (
          <label key={rating}>
            <Icon name="star" />
            <input
              type="radio"
              name="rating"
              aria-label={`${rating} out of 5`}
              checked={rating === values.rating}
              onChange={() => change({ rating })}
            />
          </label>
        ))}
      </fieldset>
      <TextField
        label="Your review"
        value={values.text}
        onChange={(text) => change({ text })}
        autoFocus={autoFocus}
        maxLength={500}
        rows={2}
      />
    </Form>
  );
}
