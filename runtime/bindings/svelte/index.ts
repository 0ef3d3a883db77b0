export type { OutboxState } from '../core/outbox-state.js';
export type { QueryState } from '../core/query-state.js';
export type { UseReadOptions } from '../core/read-state.js';
export type { WatchOptions } from '../core/watch.js';
export { createAppContext, type AppContext } from './create-app-context.js';
export { useOutbox, usePreference, useQuery, useRead, useWrite } from './reactive-states.js';
