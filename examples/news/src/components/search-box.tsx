import { useEffect, useRef, type ReactNode } from 'react';
import { useLocation, useNavigate, useNavigationType, useSearchParams } from 'react-router';

/** Searches as you type. The words live in the address, so a search can be reloaded or gone back to. */
export function SearchBox(): ReactNode {
  const navigate = useNavigate();
  const isSearching = useLocation().pathname === '/search';
  const words = useSearchParams()[0].get('q') ?? '';
  const arrivedBy = useNavigationType();
  const input = useRef<HTMLInputElement>(null);

  // The address lags behind fast typing, so it is copied to the box only when typing did not set it.
  useEffect(() => {
    if (input.current && (arrivedBy === 'POP' || !isSearching)) input.current.value = words;
  }, [words, arrivedBy, isSearching]);

  function search(q: string): void {
    const replace = location.pathname === '/search';
    void navigate(`/search?${new URLSearchParams({ q })}`, { replace });
  }

  return (
    <search>
      <input
        ref={input}
        type="search"
        aria-label="Search saved articles"
        placeholder="Search"
        onChange={({ target }) => search(target.value)}
      />
    </search>
  );
}
