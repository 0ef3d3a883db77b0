import type { ReactNode } from 'react';
import { Link, useParams } from 'react-router';
import { useRead } from 'tenon-codegen/react';
import { ApiError } from 'tenon-codegen/runtime';
import { NotFoundPage } from '../../../common/not-found-page.js';
import { ReadFailure } from '../../../common/read-failure.js';
import { RESUME } from '../../../common/use-kept-place.js';
import { useApp } from '../app.js';
import { Artwork } from '../components/artwork.js';
import { Byline } from '../components/byline.js';

export function ArticlePage(): ReactNode {
  const id = Number(useParams().id);
  const isId = Number.isSafeInteger(id);
  const { articles } = useApp().repositories;
  const read = useRead(isId ? articles.byId({ path: { id } }) : undefined);

  const isGone = read.error instanceof ApiError && read.error.status === 404;
  if (!isId || isGone || read.data === null) return <NotFoundPage />;
  if (read.status === 'loading') {
    return <div className="skeleton story" role="progressbar" aria-label="Loading the article" />;
  }
  if (read.status === 'error')
    return <ReadFailure title="This article is not saved here" read={read} />;

  const article = read.data;
  return (
    <article className="story">
      <title>{article.title}</title>
      <Link className="back" to="/" state={RESUME}>
        ← Latest
      </Link>
      <h1>{article.title}</h1>
      <Byline article={article} />
      <Artwork article={article} />
      <p className="lead">{article.summary}</p>
      {article.body.split('\n\n').map((paragraph, index) => (
        <p key={index}>{paragraph}</p>
      ))}
    </article>
  );
}
