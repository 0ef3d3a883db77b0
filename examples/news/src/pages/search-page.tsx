import type { ReactNode } from 'react';
import { useSearchParams } from 'react-router';
import { useQuery } from 'tenon-codegen/react';
import { Notice } from '../../../common/notice.js';
import { useApp } from '../app.js';
import { ArticleCard } from '../components/article-card.js';

const MARK = '\u0002';

/** Each word becomes a quoted prefix, so that nothing typed is read as FTS5's own syntax. */
function toPrefixes(typed: string): string {
  // An accent may be a character of its own, which must not split its word.
  const words = typed.normalize('NFKC').match(/[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu) ?? [];
  return words.map((word) => `"${word}"*`).join(' ');
}

/** The first of the texts that has a match, with its matches marked. */
function highlight(...texts: (string | null)[]): ReactNode {
  const parts = texts.find((text) => text?.includes(MARK))?.split(MARK);
  return parts?.map((part, index) => (index % 2 === 1 ? <mark key={index}>{part}</mark> : part));
}

export function SearchPage(): ReactNode {
  const { db } = useApp();
  const typed = useSearchParams()[0].get('q') ?? '';
  const words = toPrefixes(typed);
  const saved = useQuery(db.articleQueries.selectCount()).data?.[0]?.articles;
  const { data: matches, error } = useQuery(
    words === '' ? undefined : db.searchQueries.selectMatches({ words }),
    { keepPrevious: true },
  );

  return (
    <>
      <title>{`${typed.trim() || 'Search'} · Space news`}</title>
      <div className="page-heading">
        <div>
          <h1>Search</h1>
          <p className="muted" role="status">
            {matches ? `${matches.length} found in` : 'Type to search'} the {saved}{' '}
            {saved === 1 ? 'article' : 'articles'} saved on this device.
          </p>
        </div>
      </div>
      {error && <Notice title="The search failed">{error.message}</Notice>}
      {matches?.length === 0 && (
        <Notice title={`Nothing matches “${typed}”`}>
          Try fewer words, or scroll further back in the latest news to save more.
        </Notice>
      )}
      <ol className="cards">
        {matches?.map((match) => (
          <ArticleCard
            key={match.id}
            article={match}
            title={highlight(match.markedTitle)}
            summary={highlight(match.markedSummary, match.markedBody)}
          />
        ))}
      </ol>
    </>
  );
}
