'use client';

export type { OutboxState } from '../core/outbox-state.js';
export type { QueryState } from '../core/query-state.js';
export type { UseReadOptions } from '../core/read-state.js';
export type { WatchOptions } from '../core/watch.js';
export { createAppContext, type AppContext } from './create-app-context.js';
export { useOutbox } from './use-outbox.js';
export { usePreference } from './use-preference.js';
export { useQuery } from './use-query.js';
export { useRead, type UsedPagedRead, type UsedRead } from './use-read.js';
export { useSuspenseQuery, useSuspenseRead } from './use-suspense.js';
export { useWrite, type UsedWrite } from './use-write.js';
