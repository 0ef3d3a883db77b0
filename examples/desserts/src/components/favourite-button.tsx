import type { ReactNode } from 'react';
import type { Dessert } from '../../../../generated/index.js';
import { useApp } from '../app.js';
import { Icon } from './icon.js';

/** Writes a local column with plain SQL. Every list that holds the dessert follows. */
export function FavouriteButton({ dessert }: { readonly dessert: Dessert }): ReactNode {
  const { dessertQueries } = useApp().db;
  const { id, name, favourite } = dessert;
  return (
    <button
      className="button round favourite"
      aria-label={`Favourite ${name}`}
      aria-pressed={favourite}
      onClick={() => void dessertQueries.setFavourite({ id, favourite: !favourite })}
    >
      <Icon name="heart" />
    </button>
  );
}
