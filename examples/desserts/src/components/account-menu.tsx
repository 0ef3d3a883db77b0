import type { ReactNode } from 'react';
import { useOutbox, useQuery, useWrite } from 'tenon-codegen/react';
import { useApp } from '../app.js';
import { describeLosses, endSession } from '../session.js';
import { useUser } from '../user.js';
import { ConfirmButton } from './confirm-button.js';
import { Problem } from './problem.js';
import { SignInLink } from './sign-in-link.js';

const focus = (link: HTMLElement | null): void => link?.focus();

export function AccountMenu(): ReactNode {
  const app = useApp();
  const user = useUser();
  const { entries } = useOutbox(app.outbox);
  const favourites = useQuery(app.db.dessertQueries.selectFavourites());
  const signOut = useWrite(() => endSession(app, entries.length > 0));

  // The link takes the focus from the button that it replaces.
  if (!user)
    return <SignInLink className="button" ref={signOut.status === 'idle' ? null : focus} />;
  if (favourites.status === 'loading') return null;
  const losses = describeLosses(favourites.data ?? [], entries);
  return (
    <>
      <Problem error={signOut.error} />
      <span className="user muted small">{user.name}</span>
      {losses ? (
        <ConfirmButton
          className="button"
          label="Sign out"
          question={`Signing out erases ${losses} from this device.`}
          onConfirm={signOut.run}
        />
      ) : (
        <button className="button" onClick={() => void signOut.run()}>
          Sign out
        </button>
      )}
    </>
  );
}
