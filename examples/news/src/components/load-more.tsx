import { useEffect, useRef, type ReactNode } from 'react';
import type { UsedPagedRead } from 'tenon-codegen/react';
import { explainError } from '../../../common/explain-error.js';

/** Loads the next page as the end of the list nears. After a failure, it waits to be asked. */
export function LoadMore({ list }: { readonly list: UsedPagedRead<unknown> }): ReactNode {
  const { data, hasMore, fetching, error, loadMore } = list;
  const end = useRef<HTMLDivElement>(null);

  useEffect(() => {
    if (!end.current || !hasMore || fetching || error) return;
    const observer = new IntersectionObserver(
      (entries) => entries.some(({ isIntersecting }) => isIntersecting) && void loadMore(),
      { rootMargin: '400px' },
    );
    observer.observe(end.current);
    return () => observer.disconnect();
  }, [data, hasMore, fetching, error, loadMore]);

  return (
    <div className="list-end muted" ref={end}>
      {error && <p>{explainError(error)}</p>}
      {hasMore ? (
        <button className="button" onClick={() => void loadMore()}>
          {fetching ? 'Loading…' : 'Load older articles'}
        </button>
      ) : (
        <p>That is all the news there is.</p>
      )}
    </div>
  );
}
