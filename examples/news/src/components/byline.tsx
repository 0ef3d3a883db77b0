import type { ReactNode } from 'react';
import { TimeAgo } from '../../../common/time-ago.js';
import type { Article } from '../../generated/index.js';

export function Byline({ article }: { readonly article: Article }): ReactNode {
  return (
    <p className="muted small">
      <span className="topic">{article.topic}</span> {article.site} ·{' '}
      <TimeAgo date={article.publishedAt} />
    </p>
  );
}
