import type { ReactNode } from 'react';
import { useWrite } from 'tenon-codegen/react';
import type { TenonApp } from '../../../../generated/index.js';
import { useApp } from '../app.js';
import { Problem } from './problem.js';

type Entry = Awaited<ReturnType<TenonApp['outbox']['entries']>>[number];

/** An entry's name tells the type of its arguments. */
function describe(entry: Entry): [title: string, text?: string] {
  switch (entry.name) {
    case 'reviews.create':
      return ['New review', entry.arguments.input.text];
    case 'reviews.update':
      return ['Edited review', entry.arguments.input.text];
    case 'reviews.remove':
      return ['Deleted review'];
    case 'desserts.update':
      return [`Edited ${entry.arguments.input.name}`, entry.arguments.input.description];
  }
}

/** A write that is waiting, or that the server refused. A refused one has been rolled back. */
export function OutboxItem({ entry }: { readonly entry: Entry }): ReactNode {
  const { outbox } = useApp();
  const retry = useWrite(() => outbox.retry(entry.id));
  const discard = useWrite(() => outbox.discard(entry.id));
  const [title, text] = describe(entry);
  return (
    <li className={`review ${entry.status}`}>
      <div className="row small">
        <strong>{title}</strong>
        <span className="badge">{entry.status === 'refused' ? 'Refused' : 'Pending'}</span>
      </div>
      {text && <p>{text}</p>}
      <Problem error={discard.error ?? retry.error ?? entry.error} />
      <div className="row">
        <button className="button small" onClick={() => void retry.run()}>
          Try again
        </button>
        <button className="button small danger" onClick={() => void discard.run()}>
          Discard
        </button>
      </div>
    </li>
  );
}
