import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { Notice } from '../../../common/notice.js';
import { RESUME } from '../../../common/use-kept-place.js';
import { useApp } from '../app.js';
import { DessertForm } from '../components/forms/dessert-form.js';
import { SignInLink } from '../components/sign-in-link.js';
import { useUser } from '../user.js';

/** The outbox sends the dessert, again if need be, under a key by which the server makes it once. */
export function NewDessertPage(): ReactNode {
  const { desserts } = useApp().repositories;
  const user = useUser();
  const navigate = useNavigate();
  return (
    <>
      <title>Add a dessert · Desserts</title>
      {user ? (
        <div className="panel wide">
          <h1>Add a dessert</h1>
          <DessertForm
            subject="new dessert"
            onSave={async (input) => {
              const values = { owner_id: user.id, created_at: new Date() };
              const { row } = await desserts.create({ input }, { values });
              await navigate(`/desserts/${row.id}`, { replace: true });
            }}
            onCancel={() => navigate('/', { state: RESUME })}
          />
        </div>
      ) : (
        <Notice title="Add a dessert" action={<SignInLink className="button primary" />}>
          It takes an account, so that only you can change it later.
        </Notice>
      )}
    </>
  );
}
