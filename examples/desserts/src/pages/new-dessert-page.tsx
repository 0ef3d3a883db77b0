import type { ReactNode } from 'react';
import { useNavigate } from 'react-router';
import { Notice } from '../../../common/notice.js';
import { useApp } from '../app.js';
import { DessertForm } from '../components/dessert-form.js';
import { SignInLink } from '../components/sign-in-link.js';
import { useUser } from '../user.js';

export function NewDessertPage(): ReactNode {
  const { desserts } = useApp().repositories;
  const navigate = useNavigate();
  if (!useUser()) {
    return (
      <Notice title="Add a dessert" action={<SignInLink className="button primary" />}>
        It takes an account, so that only you can change it later.
      </Notice>
    );
  }
  return (
    <DessertForm
      title="Add a dessert"
      onSave={async (input) => {
        const { createDessert } = await desserts.create({ input });
        await navigate(`/desserts/${createDessert.id}`, { replace: true });
      }}
    />
  );
}
