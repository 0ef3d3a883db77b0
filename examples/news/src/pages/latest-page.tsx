import type { ReactNode } from 'react';
import { useRead } from 'tenon-codegen/react';
import { ReadFailure } from '../../../common/read-failure.js';
import { useApp } from '../app.js';
import { ArticleCard } from '../components/article-card.js';
import { LoadMore } from '../components/load-more.js';
import { useStoredPosition } from '../use-stored-position.js';

export function LatestPage(): ReactNode {
  const latest = useRead(useApp().repositories.articles.latest({ query: { limit: 10 } }));
  useStoredPosition(latest.status === 'success');

  let freshness = 'Invented stories about invented missions.';
  if (latest.stale) freshness = 'These saved articles may be out of date.';
  else if (latest.data && latest.error) freshness = 'Showing saved articles.';

  return (
    <>
      <title>Space news</title>
      <div className="page-heading">
        <div>
          <h1>Latest</h1>
          <p className={latest.stale ? 'stale' : 'muted'} role="status">
            {freshness}
          </p>
        </div>
        <button className="button" onClick={() => void latest.refresh({ reset: true })}>
          {latest.fetching ? 'Updating…' : 'Refresh'}
        </button>
      </div>
      {latest.status === 'loading' && (
        <div className="cards" role="progressbar" aria-label="Loading articles">
          {[1, 2, 3, 4].map((key) => (
            <div key={key} className="skeleton" />
          ))}
        </div>
      )}
      {latest.status === 'error' && <ReadFailure title="The news did not arrive" read={latest} />}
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
