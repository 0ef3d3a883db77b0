// What the `msw` plugin's output imports.
export { graphqlHandler, type GraphqlOverride } from './graphql-handler.js';
export { httpHandler, type HttpOverride } from './http-handler.js';
export type { HandlerOptions } from './override.js';
