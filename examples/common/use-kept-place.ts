import { useLayoutEffect, useRef, type RefObject } from 'react';
import { useLocation, useNavigationType } from 'react-router';
import { focusQuietly, followPlace, holdPlace, type Place } from './place.js';

/** As a link's `state`, opens the page where this tab last left it, as Back does. */
export const RESUME = 'resume';

function load(storage: Storage, key: string): Place | undefined {
  return (JSON.parse(storage.getItem(`place ${key}`) ?? 'null') as Place | null) ?? undefined;
}

function store(storage: Storage, key: string, place: Place): void {
  try {
    storage.setItem(`place ${key}`, JSON.stringify(place));
  } catch {
    // Full storage costs the reader only the place.
  }
}

/**
 * A new page starts at its top, with the focus on `main`. Back, Forward and a reload return to where
 * the reader was. Places are in `sessionStorage`, so each tab has its own. The place at the address
 * `lasting` is kept for the next visit too.
 *
 * React Router's `ScrollRestoration` scrolls only once, before a read has given its data.
 */
export function useKeptPlace(main: RefObject<HTMLElement | null>, lasting?: string): void {
  const { key, pathname, search, state } = useLocation();
  const address = pathname + search;
  const entry = `${key} ${address}`;
  const isReturn = useNavigationType() === 'POP';
  const resumes = state === RESUME;
  const shown = useRef(entry);

  useLayoutEffect(() => {
    history.scrollRestoration = 'manual';
    const isFirst = shown.current === entry;
    shown.current = entry;
    const place =
      (isReturn ? load(sessionStorage, entry) : undefined) ??
      (resumes ? load(sessionStorage, address) : undefined) ??
      (isFirst && address === lasting ? load(localStorage, address) : undefined);

    // A search box navigates as the reader types in it.
    const isTyping = !isReturn && document.activeElement?.matches('input');
    if (main.current && !isFirst && !isTyping) focusQuietly(main.current);

    const left = new AbortController();
    function save(now: Place): void {
      for (const name of [entry, address]) store(sessionStorage, name, now);
      if (address === lasting) store(localStorage, address, now);
    }
    const keepTrack = (): void => followPlace(left.signal, save);
    if (place) {
      save(place);
      holdPlace(place, left.signal, keepTrack);
    } else {
      scrollTo(0, 0);
      keepTrack();
    }
    return () => left.abort();
  }, [main, lasting, address, entry, isReturn, resumes]);
}
