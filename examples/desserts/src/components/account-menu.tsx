import type { ReactNode } from 'react';
import { useOutbox, useWrite } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { endSession } from '../session.js';
import { useUser } from '../user.js';
import { ConfirmButton } from './confirm-button.js';
import { Problem } from './problem.js';
import { SignInLink } from './sign-in-link.js';

export function AccountMenu(): ReactNode {
  const app = useApp();
  const user = useUser();
  const { entries } = useOutbox(app.outbox);
  const signOut = useWrite((discardUnsent: boolean) => endSession(app, discardUnsent));

  if (!user) return <SignInLink className="button" />;
  return (
    <>
      <Problem error={signOut.error} />
      <span className="user muted small">{user.name}</span>
      {entries.length === 0 ? (
        <button className="button" onClick={() => void signOut.run(false)}>
          Sign out
        </button>
      ) : (
        <ConfirmButton
          className="button"
          label="Sign out"
          question="Some of your changes have not been sent. Signing out discards them."
          onConfirm={() => signOut.run(true)}
        />
      )}
    </>
  );
}
