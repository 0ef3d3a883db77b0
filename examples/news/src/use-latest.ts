import { useEffect, useEffectEvent } from 'react';
import { useRead, type UsedPagedRead } from 'tenon-codegen/react';
import { RepositoryError } from 'tenon-codegen/runtime';
import { useOnline } from '../../common/use-online.js';
import type { Article } from '../generated/index.js';
import { isOnlyTab, KEPT_MS, useApp } from './app.js';

type Latest = UsedPagedRead<{ readonly results: readonly Article[] }>;

/**
 * The saved list, brought up to date when it is missing or has expired. It asks with `refresh()`,
 * which keeps every loaded article however many are new. Left to itself, a read of one page would
 * replace that page, and with it the article that the reader is at.
 */
export function useLatest(): { latest: Latest; isMissing: boolean; update(): Promise<void> } {
  const { articles } = useApp().repositories;
  const latest = useRead(articles.latest({ query: { limit: 10 } }), { policy: 'cache-only' });
  const isMissing = latest.error instanceof RepositoryError && latest.error.kind === 'not-cached';

  async function update(): Promise<void> {
    // Tabs share the list, so it goes back to one page only when that costs nobody their place.
    const oldest = latest.data?.results.at(-1)?.publishedAt.getTime() ?? Infinity;
    const reset = Date.now() - oldest > KEPT_MS && (await isOnlyTab()) && scrollY === 0;
    await latest.refresh({ reset });
  }

  const isOnline = useOnline();
  const isDue = latest.stale || isMissing;
  const updateIfDue = useEffectEvent(
    () => (isDue || (isOnline && latest.status === 'error')) && update(),
  );
  useEffect(() => void updateIfDue(), [isDue, isOnline]);

  return { latest, isMissing, update };
}
