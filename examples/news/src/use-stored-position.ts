import { useEffect } from 'react';
import { useApp } from './app.js';

const SETTLE_MS = 150;

/** The article at the top of the window, which stays right when newer ones come in above it. */
function currentPosition(): { articleId: number; top: number } {
  const cards = [...document.querySelectorAll<HTMLElement>('[data-article]')];
  const card = cards.find((one) => one.getBoundingClientRect().bottom > 0);
  return card && scrollY > 0
    ? { articleId: Number(card.dataset.article), top: card.getBoundingClientRect().top }
    : { articleId: 0, top: 0 };
}

/** Once the list is shown, scrolls to where the reader left it, and then keeps track. */
export function useStoredPosition(isShown: boolean): void {
  const { preferences } = useApp();
  useEffect(() => {
    if (!isShown) return;
    const stop = new AbortController();
    let timer: ReturnType<typeof setTimeout> | undefined;
    function save(): void {
      clearTimeout(timer);
      void preferences.set('position', currentPosition());
    }
    function saveSoon(): void {
      clearTimeout(timer);
      timer = setTimeout(save, SETTLE_MS);
    }
    void preferences.get('position').then(({ articleId, top }) => {
      if (stop.signal.aborted) return;
      const card = document.querySelector(`[data-article="${articleId}"]`);
      if (card) scrollBy(0, card.getBoundingClientRect().top - top);
      addEventListener('scroll', saveSoon, stop);
      // A click may leave the page before the timer is up.
      addEventListener('click', save, { capture: true, signal: stop.signal });
    });
    return () => {
      stop.abort();
      clearTimeout(timer);
    };
  }, [isShown, preferences]);
}
