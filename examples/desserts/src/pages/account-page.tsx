import { useState, type ReactNode } from 'react';
import { Link, useLocation, useNavigate } from 'react-router';
import { RESUME } from '../../../common/use-kept-place.js';
import { useApp } from '../app.js';
import { Form } from '../components/forms/form.js';
import { TextField } from '../components/forms/text-field.js';
import { ProviderButton } from '../openid/provider-button.js';
import { startSession } from '../session.js';

/** Signs in, or with `isNew` signs up, and then returns to the page that led here. */
export function AccountPage({ isNew }: { readonly isNew: boolean }): ReactNode {
  const app = useApp();
  const navigate = useNavigate();
  const { state } = useLocation();
  const back = typeof state === 'string' ? state : '/';
  const title = isNew ? 'Create an account' : 'Sign in';
  const [name, setName] = useState('');
  const [email, setEmail] = useState('');
  const [password, setPassword] = useState('');
  // With a key, a sign-up whose reply was lost can be sent again, and then signs in.
  const [idempotencyKey] = useState(() => crypto.randomUUID());

  async function submit(): Promise<void> {
    const { bakery } = app.apis;
    const session = isNew
      ? (await bakery.signUp({ input: { name, email, password } }, { idempotencyKey })).signUp
      : (await bakery.signIn({ input: { email, password } })).signIn;
    await startSession(app, session);
    await navigate(back, { replace: true, state: RESUME });
  }

  return (
    <div className="panel narrow">
      <title>{`${title} · Desserts`}</title>
      <h1>{title}</h1>
      <Form action={title} onSubmit={submit}>
        {isNew && (
          <TextField
            label="Name"
            name="name"
            autoComplete="name"
            maxLength={40}
            value={name}
            onChange={setName}
          />
        )}
        <TextField
          label="Email"
          name="email"
          type="email"
          autoComplete="email"
          value={email}
          onChange={setEmail}
        />
        <TextField
          label="Password"
          name="password"
          type="password"
          autoComplete={isNew ? 'new-password' : 'current-password'}
          minLength={8}
          value={password}
          onChange={setPassword}
        />
      </Form>
      <ProviderButton back={back} />
      <p className="muted small">
        {isNew ? 'Been here before? ' : 'New here? '}
        <Link to={isNew ? '/sign-in' : '/sign-up'} state={back} replace>
          {isNew ? 'Sign in' : 'Create an account'}
        </Link>
      </p>
    </div>
  );
}
