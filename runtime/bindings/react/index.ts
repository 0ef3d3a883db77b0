'use client';

export { createAppContext, type AppContext } from './create-app-context.js';
export { useOutbox, type OutboxState } from './use-outbox.js';
export { usePreference } from './use-preference.js';
export { useQuery, type QueryState } from './use-query.js';
export { useRead, type UsedPagedRead, type UsedRead, type UseReadOptions } from './use-read.js';
export type { WatchOptions } from './use-watched.js';
export { useWrite, type UsedWrite } from './use-write.js';
