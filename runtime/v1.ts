// What generated code imports. Apps commit that code and run it on later runtimes, so a name here
// never changes its meaning. A change that old output could not run on goes into a `v2.ts`.
export type {
  ApiSetup,
  ApiWithTokens,
  CachingApp,
  ClosableApp,
  EntryRunner,
  Overridden,
  RepositoryOverrides,
  SignedInApp,
} from './app/app.js';
export type { Preferences } from './app/account/preferences.js';
export type { TokenStorage, TokenStore } from './app/account/token-store.js';
export type { Extension } from './app/events.js';
export * as convert from './app/convert.js';
export type { Outbox, OutboxOptions, Queued, QueuedCreate } from './app/outbox/outbox.js';
export { joinedRows } from './app/reads/current/joined-rows.js';
export { liveUpdates } from './app/reads/current/live.js';
export { syncChanges } from './app/reads/current/sync.js';
export { pagingByHeaders } from './app/reads/paging/by-headers.js';
export { pagingByItem } from './app/reads/paging/by-item.js';
export type { PagedRead, Read } from './app/reads/read.js';
export type { ReadSpec } from './app/reads/read-spec.js';
export type { Plan, TableSpec } from './app/spec.js';
export type { WithItem, WriteSpec } from './app/writes/write-spec.js';
export { withApis } from './app/features/with-apis.js';
export { withOutbox } from './app/features/with-outbox.js';
export { withPreferences } from './app/features/with-preferences.js';
export { withRepositories } from './app/features/with-repositories.js';
export { startApp } from './app/start-app.js';

export type { Generated, GeneratedAlways, Kysely } from 'kysely';
export type { Queries, Transactional } from './database/bind-queries.js';
export {
  connectDatabase,
  type Closable,
  type ConnectOptions,
} from './database/connect-database.js';
export { defineFunction } from './database/define-function.js';
export {
  defineEffect,
  defineGroup,
  defineRead,
  defineWrite,
  type EffectDefinition,
  type ReadDefinition,
  type WriteDefinition,
  type WriteMethod,
} from './database/define-query.js';
export type { Driver, WriteResult } from './database/driver.js';
export * as fromJson from './database/from-json.js';
export * as fromSql from './database/from-sql.js';
export type { SqlValue } from './database/from-sql.js';
export type { Schema } from './database/schema.js';
export * as toSql from './database/to-sql.js';

export type { Conversions } from './graphql/convert.js';
export { createGraphqlClient, type GraphqlClientOptions } from './graphql/create-graphql-client.js';
export {
  graphqlDocument,
  type GraphqlDocument,
  type Unconverted,
} from './graphql/graphql-document.js';
export { bigintScalar, dateScalar, knownValues } from './graphql/scalars.js';

export {
  createOpenapiClient,
  type ClientOptionsWithKeys,
} from './openapi/create-openapi-client.js';
export { isDeclaredError, type HttpError, type StatusIn } from './openapi/declared-errors.js';
export type { OpenapiRoutes } from './openapi/routes.js';
export type { Upload } from './openapi/write-body.js';

export type { Validators } from './transport/check-result.js';
export type { CallOptions, ClientOptions } from './transport/options.js';
export type { CallOptionsFor } from './transport/with-response.js';
export type { Adapted } from './values/adapter.js';

// The compiler can then name the public types in the declarations of code that imports none of them.
export type {} from './index.js';
