import { useEffect, useState, type ReactNode } from 'react';
import type { UsedPagedRead } from 'tenon-codegen/react';
import { Problem } from './problem.js';

interface Props {
  readonly list: UsedPagedRead<unknown>;
  /** How many cards the page has now. */
  readonly shown: number;
}

/** Adds a page of cards, and takes the keyboard to the first of them. */
export function ShowMore({ list, shown }: Props): ReactNode {
  /** How many there were when the user asked for more. */
  const [askedAt, setAskedAt] = useState<number>();
  useEffect(() => {
    if (askedAt === undefined || shown <= askedAt) return;
    document.querySelectorAll<HTMLElement>('.card a')[askedAt]?.focus({ preventScroll: true });
    setAskedAt(undefined);
  }, [askedAt, shown]);

  if (!list.hasMore) return null;
  const isAsked = askedAt !== undefined;
  return (
    <div className="more">
      <button
        className="button"
        aria-disabled={isAsked && list.fetching}
        onClick={() => {
          setAskedAt(shown);
          void list.loadMore();
        }}
      >
        Show more
      </button>
      {isAsked && <Problem error={list.error} />}
    </div>
  );
}
