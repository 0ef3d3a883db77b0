import { useEffect, useRef, type ReactNode } from 'react';
import { Outlet, useLocation } from 'react-router';

/** The current page. Like a page that has just loaded, a new one is where the Tab key starts. */
export function MainContent(): ReactNode {
  const { pathname } = useLocation();
  const main = useRef<HTMLElement>(null);
  const shown = useRef(pathname);
  useEffect(() => {
    if (shown.current !== pathname) main.current?.focus({ preventScroll: true });
    shown.current = pathname;
  }, [pathname]);
  return (
    <main id="content" className="page" ref={main} tabIndex={-1}>
      <Outlet />
    </main>
  );
}
