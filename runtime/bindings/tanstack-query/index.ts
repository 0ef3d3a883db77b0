// What the `tanstack-query` plugin's output imports. It needs only TanStack Query's types.
export { createMutations, createQueries } from './factories.js';
export type { MutationFactory, QueryError, QueryFactory } from './options.js';
