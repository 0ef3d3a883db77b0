export type { Adapted, Adapter } from './values/adapter.js';
export type { Age } from './values/age.js';

export { ApiError, type ApiErrorKind, type GraphqlError } from './transport/api-error.js';
export type { Validators } from './transport/check-result.js';
export type { Verdict } from './transport/classify.js';
export { withResponse, type ApiResponse, type WithResponse } from './transport/with-response.js';
export { loggingInterceptor, type LoggingOptions } from './transport/logging-interceptor.js';
export type {
  ApiRequest,
  Auth,
  CallOptions,
  ClientOptions,
  Interceptor,
} from './transport/options.js';

export type { GraphqlClientOptions } from './graphql/create-graphql-client.js';
export type { GraphqlDocument } from './graphql/graphql-document.js';
export { overUrql } from './graphql/over-urql.js';
export { overWebSocket, type WebSocketOptions } from './graphql/over-web-socket.js';

export type { HttpError } from './openapi/declared-errors.js';
export type { Upload } from './openapi/write-body.js';

export type { Closable, ConnectOptions } from './database/connect-database.js';
export {
  ConstraintError,
  DatabaseError,
  MigrationError,
  type ConstraintKind,
  type DatabaseErrorKind,
  type MigrationErrorKind,
} from './database/database-error.js';
export type {
  ChangeListener,
  Connection,
  Driver,
  DriverFunction,
  ReservedConnection,
  SqlResult,
  SqlStatement,
  WriteResult,
} from './database/driver.js';
export type { SqlValue } from './database/from-sql.js';
export type { EffectQuery, ReadQuery } from './database/read-query.js';
export type { TransactionSettings } from './database/session.js';

export type { Preferences } from './app/account/preferences.js';
export type { SignOutOptions } from './app/account/sign-out.js';
export type { AppEvent, Extension } from './app/events.js';
export type { Eviction } from './app/cache/evict.js';
export type { Tokens, TokenStorage, TokenStore } from './app/account/token-store.js';
export type { CachingApp, ClosableApp, SignedInApp } from './app/app.js';
export {
  writesTo,
  type Outbox,
  type OutboxEntry,
  type OutboxOptions,
  type Queued,
  type QueuedCreate,
} from './app/outbox/outbox.js';
export type { PagedRead, Read, ReadOptions, ReadResult, ReadState } from './app/reads/read.js';
export { RepositoryError, type RepositoryErrorKind } from './app/repository-error.js';
export type { Policy } from './app/reads/read-spec.js';
export { rowKey } from './app/reads/view/identity.js';

export * from './unversioned.js';
