export type { Adapted, Adapter } from './values/adapter.js';
export * from './transport/index.js';
export * from './database/index.js';
export * from './graphql/index.js';
export * from './app/index.js';
export * from './openapi/index.js';
