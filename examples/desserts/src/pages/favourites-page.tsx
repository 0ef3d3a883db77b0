import type { ReactNode } from 'react';
import { useQuery } from 'tenon-codegen/react';
import { Notice } from '../../../common/notice.js';
import { useApp } from '../app.js';
import { DessertCards } from '../components/dessert-cards.js';
import { Problem } from '../components/problem.js';

export function FavouritesPage(): ReactNode {
  const { data: favourites, error } = useQuery(useApp().db.dessertQueries.selectFavourites());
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
