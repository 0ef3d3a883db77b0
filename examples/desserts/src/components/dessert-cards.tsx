import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { rowKey } from 'tenon-codegen/runtime';
import type { Dessert } from '../../../../generated/index.js';
import { FavouriteButton } from './favourite-button.js';
import { Picture } from './picture.js';
import { MeanRating } from './stars.js';

export function DessertCards({ desserts }: { readonly desserts: readonly Dessert[] }): ReactNode {
  return (
    <ul className="cards">
      {desserts.map((dessert) => (
        <li key={rowKey(dessert) ?? dessert.id} className="card">
          <Picture url={dessert.image_url} />
          <div className="words">
            <h2>
              <Link to={`/desserts/${dessert.id}`}>{dessert.name}</Link>
            </h2>
            <p className="muted small">{dessert.description}</p>
            <MeanRating dessert={dessert} />
          </div>
          <FavouriteButton dessert={dessert} />
        </li>
      ))}
    </ul>
  );
}
