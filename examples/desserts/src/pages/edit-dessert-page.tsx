import type { ReactNode } from 'react';
import { Navigate, useNavigate } from 'react-router';
import { useApp } from '../app.js';
import { DessertForm } from '../components/dessert-form.js';
import { WithDessert } from '../components/with-dessert.js';
import { useUser } from '../user.js';

export function EditDessertPage(): ReactNode {
  const { desserts } = useApp().repositories;
  const user = useUser();
  const navigate = useNavigate();
  return (
    <WithDessert>
      {(dessert) =>
        dessert.owner_id === user?.id ? (
          <DessertForm
            title="Edit dessert"
            dessert={dessert}
            onSave={async (input) => {
              await desserts.update({ dessertId: dessert.id, input });
              await navigate(`/desserts/${dessert.id}`, { replace: true });
            }}
          />
        ) : (
          <Navigate to={`/desserts/${dessert.id}`} replace />
        )
      }
    </WithDessert>
  );
}
