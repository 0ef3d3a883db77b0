export type { Conversions } from './convert.js';
export { createGraphqlClient, type GraphqlClientOptions } from './create-graphql-client.js';
export { graphqlDocument, type GraphqlDocument, type Unconverted } from './graphql-document.js';
export { overWebSocket, type WebSocketOptions } from './over-web-socket.js';
export { bigintScalar, dateScalar, knownValues } from './scalars.js';
