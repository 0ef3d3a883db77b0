import type { ReactNode } from 'react';
import { Link, ScrollRestoration } from 'react-router';
import { MainContent } from '../../../common/main-content.js';
import { useOnline } from '../../../common/use-online.js';
import { SearchBox } from './search-box.js';

export function Layout(): ReactNode {
  const isOnline = useOnline();
  return (
    <>
      <a className="skip button" href="#content">
        Skip to content
      </a>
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
      <MainContent />
      <ScrollRestoration />
    </>
  );
}
