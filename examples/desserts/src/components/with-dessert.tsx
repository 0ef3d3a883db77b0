import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { useQuery, useRead } from 'tenon-codegen/react';
import type { Dessert } from '../../../../generated/index.js';
import { NotFoundPage } from '../../../common/not-found-page.js';
import { ReadFailure } from '../../../common/read-failure.js';
import { useApp } from '../app.js';

/** Finds the dessert that the address names. Its row is enough, so any from a list opens offline. */
export function WithDessert({
  children,
}: {
  readonly children: (dessert: Dessert) => ReactNode;
}): ReactNode {
  const { id = '' } = useParams();
  const { db, repositories } = useApp();
  const read = useRead(repositories.desserts.byId({ dessertId: id }), {
    policy: 'cache-and-network',
  });
  const dessert = useQuery(db.dessertQueries.selectById({ id })).data?.[0];

  if (read.data?.dessert === null) return <NotFoundPage />;
  if (dessert) return children(dessert);
  if (read.status === 'error') return <ReadFailure title="This dessert did not load" read={read} />;
  return (
    <div className="detail" role="progressbar" aria-label="Loading the dessert">
      <div className="skeleton" />
    </div>
  );
}
