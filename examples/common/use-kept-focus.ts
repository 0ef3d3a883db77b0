import { useEffect, type RefObject } from 'react';
import { focusQuietly } from './place.js';

/**
 * When the control that has the focus goes, as "Try again" does once it has worked, the focus moves
 * to the nearest element that was around it. A browser would drop it.
 */
export function useKeptFocus(main: RefObject<HTMLElement | null>): void {
  useEffect(() => {
    if (!main.current) return;
    const stop = new AbortController();
    let path: HTMLElement[] = [];
    function note(event: Event): void {
      path = event.composedPath().filter((target) => target instanceof HTMLElement);
    }
    const removals = new MutationObserver(() => {
      if (path[0]?.isConnected !== false || document.activeElement !== document.body) return;
      const around = path.find(({ isConnected }) => isConnected);
      if (around && main.current?.contains(around)) focusQuietly(around);
    });
    addEventListener('focusin', note, stop);
    removals.observe(main.current, { childList: true, subtree: true });
    return () => {
      stop.abort();
      removals.disconnect();
    };
  }, [main]);
}
