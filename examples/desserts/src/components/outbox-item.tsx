import type { ReactNode } from 'react';
import { useWrite } from 'tenon-codegen/react';
import type { DessertInput, ReviewInput } from '../../../../generated/apis/bakery/index.js';
import type { Dessert, Review } from '../../../../generated/index.js';
import { useApp } from '../app.js';
import { useSubject, type Entry } from '../use-subject.js';
import { DessertForm } from './forms/dessert-form.js';
import { ReviewForm } from './forms/review-form.js';
import { Problem } from './problem.js';

/** An entry's name tells the type of its arguments. */
function describe(
  entry: Entry,
  dessert?: Dessert,
  review?: Review,
): [title: string, text?: string | undefined] {
  const name = dessert?.name ?? 'a dessert';
  switch (entry.name) {
    case 'desserts.create':
      return [`New dessert: ${entry.arguments.input.name}`, entry.arguments.input.description];
    case 'desserts.update':
      return [`Edited ${name}`, dessert?.description];
    case 'desserts.remove':
      return [`Deleted ${name}`];
    case 'reviews.create':
      return [`New review of ${name}`, entry.arguments.input.text];
    case 'reviews.update':
      return [`Edited review of ${name}`, entry.arguments.input.text ?? review?.text];
    case 'reviews.remove':
      return [`Deleted review of ${name}`, review?.text];
  }
}

/** A write that is waiting, or that was refused and rolled back. Refused text comes in its form. */
export function OutboxItem({ entry }: { readonly entry: Entry }): ReactNode {
  const { outbox } = useApp();
  const { dessert, review } = useSubject(entry);
  const retry = useWrite(() => outbox.retry(entry.id));
  const discard = useWrite(() => outbox.discard(entry.id));
  const [title, text] = describe(entry, dessert, review);
  const isRefused = entry.status === 'refused';

  function correction(): ReactNode {
    if (!('input' in entry.arguments)) return null;
    const { input: typed } = entry.arguments;
    const isNew = entry.name.endsWith('.create');
    const form = {
      // If the row's own form was open when the refusal took the row away, this one has its draft.
      subject: String(entry.rows[0]?.key['id']),
      refusal: discard.error ?? entry.error,
      cancelLabel: 'Discard',
      onCancel: discard.run,
      onSave(values: object, changes: object) {
        const corrected = { ...entry.arguments, input: isNew ? values : changes };
        return outbox.retry(entry.id, { arguments: corrected as Entry['arguments'] });
      },
    };
    return entry.name.startsWith('desserts.') ? (
      <DessertForm {...form} dessert={dessert} typed={typed as Partial<DessertInput>} />
    ) : (
      <ReviewForm {...form} review={review} typed={typed as Partial<ReviewInput>} />
    );
  }

  return (
    <section className={`review ${entry.status}`} aria-label={title}>
      <div className="row small">
        <strong>{title}</strong>
        <span className="badge">{isRefused ? 'Refused' : 'Pending'}</span>
      </div>
      {(isRefused && correction()) || (
        <>
          {text && <p>{text}</p>}
          <Problem error={discard.error ?? retry.error ?? entry.error} />
          <div className="row">
            <button className="button" onClick={() => void retry.run()}>
              Try again
            </button>
            <button className="button danger" onClick={() => void discard.run()}>
              Discard
            </button>
          </div>
        </>
      )}
    </section>
  );
}
