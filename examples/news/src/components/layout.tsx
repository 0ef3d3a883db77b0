import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { MainContent, SkipLink } from '../../../common/main-content.js';
import { useOnline } from '../../../common/use-online.js';
import { SearchBox } from './search-box.js';

export function Layout(): ReactNode {
  const isOnline = useOnline();
  return (
    <>
      <SkipLink />
      <header className="top">
        <div className="masthead">
          <div className="bar">
            <Link className="brand" to="/">
              <img src="/icon.svg" alt="" width={32} height={32} />
              Space news
            </Link>
            <SearchBox />
          </div>
        </div>
        <div role="status">
          {!isOnline && <p className="banner">You are offline. Saved articles still open.</p>}
        </div>
      </header>
      <MainContent lasting="/" />
    </>
  );
}
