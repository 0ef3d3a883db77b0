import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useOutbox, useRead } from 'tenon-codegen/react';
import { RepositoryError, writesTo } from 'tenon-codegen/runtime';
import type { Dessert } from '../../../../generated/index.js';
import { NotFoundPage } from '../../../common/not-found-page.js';
import { ReadFailure } from '../../../common/read-failure.js';
import { useApp } from '../app.js';
import { useLastingAddress } from '../use-lasting-address.js';
import { OutboxItem } from './outbox-item.js';

/**
 * Finds the dessert that the address names, and shows its refused changes above it. Its row is
 * enough, so one that a list has brought opens offline, and so does one that waits to be sent.
 */
export function WithDessert({
  children,
}: {
  readonly children: (dessert: Dessert) => ReactNode;
}): ReactNode {
  const { id = '' } = useParams();
  const { outbox, repositories } = useApp();
  const read = useRead(repositories.desserts.byId({ dessertId: id }), {
    policy: 'cache-and-network',
  });
  const dessert = read.data?.dessert;
  const currentId = dessert?.id ?? id;
  const refused = writesTo(useOutbox(outbox).refused, 'Dessert', { id: currentId });
  useLastingAddress(id, currentId);

  function content(): ReactNode {
    if (dessert) return children(dessert);
    if (refused.length > 0) return <title>Refused · Desserts</title>;
    const isDiscarded = read.error instanceof RepositoryError && read.error.kind === 'unsendable';
    if (dessert === null || isDiscarded) return <NotFoundPage />;
    if (read.status === 'error')
      return <ReadFailure title="This dessert did not load" read={read} />;
    return (
      <div className="detail" role="progressbar" aria-label="Loading the dessert">
        <div className="skeleton" />
      </div>
    );
  }

  return (
    <div key={id} className="stack">
      {refused.map((entry) => (
        <OutboxItem key={entry.id} entry={entry} />
      ))}
      {content()}
    </div>
  );
}
