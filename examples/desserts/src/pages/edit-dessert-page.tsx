import type { ReactNode } from 'react';
import { Navigate, useNavigate } from 'react-router';
import { useApp } from '../app.js';
import { DessertForm } from '../components/forms/dessert-form.js';
import { WithDessert } from '../components/with-dessert.js';
import { useUser } from '../user.js';

export function EditDessertPage(): ReactNode {
  const { desserts } = useApp().repositories;
  const user = useUser();
  const navigate = useNavigate();
  return (
    <WithDessert>
      {(dessert) => {
        const path = `/desserts/${dessert.id}`;
        if (dessert.owner_id !== user?.id) return <Navigate to={path} replace />;
        return (
          <div className="panel wide">
            <title>Edit dessert · Desserts</title>
            <h1>Edit dessert</h1>
            <DessertForm
              subject={dessert.id}
              dessert={dessert}
              onSave={async (_, input) => {
                if (Object.keys(input).length > 0)
                  await desserts.update({ dessertId: dessert.id, input });
                await navigate(path, { replace: true });
              }}
              onCancel={() => navigate(path, { replace: true })}
            />
          </div>
        );
      }}
    </WithDessert>
  );
}
