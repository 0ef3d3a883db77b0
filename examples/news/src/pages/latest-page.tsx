import type { ReactNode } from 'react';
import { ReadFailure } from '../../../common/read-failure.js';
import { ArticleCard } from '../components/article-card.js';
import { LoadMore } from '../components/load-more.js';
import { useLatest } from '../use-latest.js';

export function LatestPage(): ReactNode {
  const { latest, isMissing, update } = useLatest();

  let freshness = 'Invented stories about invented missions.';
  if (latest.stale) freshness = 'These saved articles may be out of date.';
  else if (latest.data && latest.error) freshness = 'Showing saved articles.';

  return (
    <>
      <div className="page-heading">
        <div>
          <h1>Latest</h1>
          <p className={latest.stale ? 'stale' : 'muted'} role="status">
            {freshness}
          </p>
        </div>
        <button className="button" onClick={() => void update()}>
          {latest.fetching ? 'Updating…' : 'Refresh'}
        </button>
      </div>
      {(latest.status === 'loading' || isMissing) && (
        <div className="cards" role="progressbar" aria-label="Loading articles">
          {[1, 2, 3, 4].map((key) => (
            <div key={key} className="skeleton" />
          ))}
        </div>
      )}
      {latest.status === 'error' && !isMissing && (
        <ReadFailure title="The news did not arrive" read={latest} />
      )}
      {latest.status === 'success' && (
        <>
          <ol className="cards">
            {latest.data.results.map((article) => (
              <ArticleCard key={article.id} article={article} />
            ))}
          </ol>
          <LoadMore list={latest} />
        </>
      )}
    </>
  );
}
