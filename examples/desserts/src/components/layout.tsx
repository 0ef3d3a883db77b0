import type { ReactNode } from 'react';
import { Link, NavLink } from 'react-router';
import { useQuery } from 'tenon-codegen/react';
import { MainContent, SkipLink } from '../../../common/main-content.js';
import { useApp } from '../app.js';
import { useSilentSignIn } from '../openid/use-silent-sign-in.js';
import { UserContext } from '../user.js';
import { AccountMenu } from './account-menu.js';
import { SyncBanner } from './sync-banner.js';
import { ThemeButton } from './theme-button.js';

export function Layout(): ReactNode {
  const users = useQuery(useApp().db.accountQueries.selectUser());
  const user = users.data?.[0];
  useSilentSignIn(user?.id);
  if (users.status === 'loading') return null;
  return (
    <UserContext value={user}>
      <SkipLink />
      <header className="masthead">
        <div className="bar">
          <Link className="brand" to="/">
            <img src="/icon.svg" alt="" width={32} height={32} />
            Desserts
          </Link>
          <nav>
            <NavLink to="/">Menu</NavLink>
            <NavLink to="/favourites">Favourites</NavLink>
          </nav>
          <AccountMenu />
          <ThemeButton />
        </div>
      </header>
      <SyncBanner />
      {/* Signing out ends every read, so the page starts afresh for the next user. */}
      <MainContent key={user?.id} />
    </UserContext>
  );
}
