import { useEffect, type ReactNode } from 'react';
import { useQuery } from 'tenon-codegen/react';
import type { TenonApp } from '../../../../generated/index.js';
import { Notice } from '../../../common/notice.js';
import { useOnline } from '../../../common/use-online.js';
import { useApp } from '../app.js';
import { DessertCards } from '../components/dessert-cards.js';
import { Problem } from '../components/problem.js';
import { useVisible } from '../use-visible.js';

/** Brings the favourites up to date, and lets go of those that their owners have deleted. */
async function refreshFavourites({ db, repositories }: TenonApp): Promise<void> {
  const ids = (await db.dessertQueries.selectFavourites().all()).map(({ id }) => id);
  if (ids.length === 0) return;
  const { data } = await repositories.desserts.byIds({ ids }).get({ policy: 'network-only' });
  const found = new Set(data.dessertsByIds.map(({ id }) => id));
  await db.dessertQueries.unfavourite({ ids: ids.filter((id) => !found.has(id)) });
}

export function FavouritesPage(): ReactNode {
  const app = useApp();
  const { data: favourites, error } = useQuery(app.db.dessertQueries.selectFavourites());
  const [isOnline, isVisible] = [useOnline(), useVisible()];
  useEffect(() => {
    // If this fails, the page shows them as they were last seen.
    if (isOnline && isVisible) refreshFavourites(app).catch(() => undefined);
  }, [app, isOnline, isVisible]);

  return (
    <>
      <title>Favourites · Desserts</title>
      <div className="page-heading">
        <div>
          <h1>Favourites</h1>
          <p className="muted">Kept on this device only.</p>
        </div>
      </div>
      <Problem error={error} />
      {favourites?.length === 0 && (
        <Notice title="No favourites yet">Press the heart on a dessert to keep it here.</Notice>
      )}
      {favourites && <DessertCards desserts={favourites} />}
    </>
  );
}
