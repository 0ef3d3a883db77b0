import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { useWrite } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { ConfirmButton } from '../components/confirm-button.js';
import { FavouriteButton } from '../components/favourite-button.js';
import { Picture } from '../components/picture.js';
import { Problem } from '../components/problem.js';
import { Reviews } from '../components/reviews.js';
import { MeanRating } from '../components/stars.js';
import { WithDessert } from '../components/with-dessert.js';
import { useUser } from '../user.js';

export function DessertPage(): ReactNode {
  const { desserts } = useApp().repositories;
  const user = useUser();
  const navigate = useNavigate();
  const remove = useWrite(async (dessertId: string) => {
    await desserts.remove({ dessertId });
    await navigate('/', { replace: true });
  });

  return (
    <>
      <Link className="back" to="/">
        ← Menu
      </Link>
      <WithDessert>
        {(dessert) => (
          <article className="detail">
            <title>{`${dessert.name} · Desserts`}</title>
            <Picture url={dessert.image_url} />
            <div className="stack">
              <div className="title">
                <h1>{dessert.name}</h1>
                <FavouriteButton dessert={dessert} />
              </div>
              <MeanRating dessert={dessert} />
              <p>{dessert.description}</p>
              {dessert.owner_id === user?.id && (
                <div className="row">
                  <Link className="button" to="edit">
                    Edit dessert
                  </Link>
                  <ConfirmButton
                    className="button danger"
                    label="Delete dessert"
                    question={`Delete ${dessert.name} and all its reviews?`}
                    onConfirm={() => remove.run(dessert.id)}
                  />
                </div>
              )}
              <Problem error={remove.error} />
              <Reviews dessert={dessert} />
            </div>
          </article>
        )}
      </WithDessert>
    </>
  );
}
