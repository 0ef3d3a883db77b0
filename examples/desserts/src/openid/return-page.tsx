import { useEffect, useState, type ReactNode } from 'react';
import { Link, Navigate } from 'react-router';
import { explainError } from '../../../common/explain-error.js';
import { Notice } from '../../../common/notice.js';
import { RESUME } from '../../../common/use-kept-place.js';
import { useApp } from '../app.js';
import { returnFromProvider, type Outcome } from './flow.js';

/** A token works once, however often React renders. */
let returning: Promise<Outcome> | undefined;

/** Where the provider sends the user back. It is outside the layout, which restarts with each user. */
export function ReturnPage(): ReactNode {
  const app = useApp();
  const [outcome, setOutcome] = useState<Outcome>();
  useEffect(() => void (returning ??= returnFromProvider(app)).then(setOutcome), [app]);
  if (!outcome)
    return (
      <main className="page muted" role="status">
        Signing in…
      </main>
    );

  const { back, error } = outcome;
  if (!error) return <Navigate to={back} replace state={RESUME} />;
  const retry = (
    <Link className="button primary" to="/sign-in" state={back} replace>
      Back to sign-in
    </Link>
  );
  return (
    <main className="page">
      <title>Sign-in failed · Desserts</title>
      <Notice title="You were not signed in" action={retry}>
        {explainError(error)}
      </Notice>
    </main>
  );
}
