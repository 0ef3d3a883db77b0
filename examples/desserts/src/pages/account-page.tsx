import type { ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { useWrite } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { Problem } from '../components/problem.js';
import { formValues } from '../form-values.js';
import { startSession } from '../session.js';

/** Signs in, or with `isNew` signs up, and then returns to the page that led here. */
export function AccountPage({ isNew }: { readonly isNew: boolean }): ReactNode {
  const app = useApp();
  const navigate = useNavigate();
  const { state } = useLocation();
  const back = typeof state === 'string' ? state : '/';
  const title = isNew ? 'Create an account' : 'Sign in';

  const submit = useWrite(async (value: (name: string) => string) => {
    const input = { email: value('email'), password: value('password') };
    const session = isNew
      ? (await app.apis.bakery.signUp({ input: { ...input, name: value('name') } })).signUp
      : (await app.apis.bakery.signIn({ input })).signIn;
    await startSession(app, session);
    await navigate(back, { replace: true });
  });

  return (
    <form className="panel narrow" onSubmit={(event) => void submit.run(formValues(event))}>
      <title>{`${title} · Desserts`}</title>
      <h1>{title}</h1>
      {isNew && (
        <label className="field">
          Name
          <input name="name" autoComplete="name" required maxLength={40} />
        </label>
      )}
      <label className="field">
        Email
        <input name="email" type="email" autoComplete="email" required />
      </label>
      <label className="field">
        Password
        <input
          name="password"
          type="password"
          autoComplete={isNew ? 'new-password' : 'current-password'}
          required
          minLength={8}
        />
      </label>
      <Problem error={submit.error} />
      <button className="button primary" disabled={submit.status === 'pending'}>
        {title}
      </button>
      <p className="muted small">
        {isNew ? 'Been here before? ' : 'New here? '}
        <Link to={isNew ? '/sign-in' : '/sign-up'} state={back} replace>
          {isNew ? 'Sign in' : 'Create an account'}
        </Link>
      </p>
    </form>
  );
}
