import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Article } from '../../generated/index.js';
import { Artwork } from './artwork.js';
import { Byline } from './byline.js';

interface Props {
  readonly article: Article;
  /** Stands in for the summary. */
  readonly children?: ReactNode;
}

export function ArticleCard({ article, children }: Props): ReactNode {
  return (
    <li className="card" data-article={article.id}>
      <Artwork article={article} />
      <div>
        <h2>
          <Link to={`/articles/${article.id}`}>{article.title}</Link>
        </h2>
        <p className="summary">{children ?? article.summary}</p>
        <Byline article={article} />
      </div>
    </li>
  );
}
