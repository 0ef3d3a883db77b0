import { useRef, type MouseEvent, type ReactNode } from 'react';
import { Outlet } from 'react-router';
import { useKeptFocus } from './use-kept-focus.js';
import { useKeptPlace } from './use-kept-place.js';

interface Props {
  /** The address of a page that opens where the reader left it on the last visit. */
  readonly lasting?: string;
}

/** The current page. It keeps the reader's place, and the keyboard's. */
export function MainContent({ lasting }: Props): ReactNode {
  const main = useRef<HTMLElement>(null);
  useKeptPlace(main, lasting);
  useKeptFocus(main);
  return (
    <main id="content" className="page" ref={main} tabIndex={-1}>
      <Outlet />
    </main>
  );
}

/** Takes the keyboard past the header, without adding to the history. */
export function SkipLink(): ReactNode {
  function skip(event: MouseEvent): void {
    event.preventDefault();
    document.getElementById('content')?.focus();
  }
  return (
    <a className="skip button" href="#content" onClick={skip}>
      Skip to content
    </a>
  );
}
