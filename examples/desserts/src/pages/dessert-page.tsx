import type { ReactNode } from 'react';
import { Link, useNavigate } from 'react-router';
import { useOutbox, useWrite } from 'tenon-codegen/react';
import { writesTo } from 'tenon-codegen/runtime';
import { RESUME } from '../../../common/use-kept-place.js';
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
  const { outbox, repositories } = useApp();
  const { pending } = useOutbox(outbox);
  const user = useUser();
  const navigate = useNavigate();
  const remove = useWrite(async (dessertId: string) => {
    await repositories.desserts.remove({ dessertId });
    await navigate('/', { replace: true, state: RESUME });
  });

  return (
    <>
      <Link className="back" to="/" state={RESUME}>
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
              <div className="row pending">
                <MeanRating dessert={dessert} />
                {writesTo(pending, 'Dessert', dessert).length > 0 && (
                  <span className="badge">Pending</span>
                )}
              </div>
              <p>{dessert.description}</p>
              {dessert.owner_id === user?.id && (
                <div className="row">
                  <Link className="button" to={`/desserts/${dessert.id}/edit`}>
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
