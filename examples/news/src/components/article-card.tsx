import type { ReactNode } from 'react';
import { Link } from 'react-router';
import type { Article } from '../../generated/index.js';
import { Artwork } from './artwork.js';
import { Byline } from './byline.js';

interface Props {
  readonly article: Article;
  /** These stand in for the article's own. */
  readonly title?: ReactNode;
  readonly summary?: ReactNode;
}

export function ArticleCard({ article, title, summary }: Props): ReactNode {
  return (
    <li className="card" data-article={article.id}>
      <Artwork article={article} />
      <div>
        <h2>
          <Link to={`/articles/${article.id}`}>{title ?? article.title}</Link>
        </h2>
        <p className="summary">{summary ?? article.summary}</p>
        <Byline article={article} />
      </div>
    </li>
  );
}
