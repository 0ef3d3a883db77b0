// Output from before `tenon-codegen/runtime/v1` imports these from `tenon-codegen/runtime`.
// The list is closed: what newer output needs goes into `v1.ts` alone.
export { startUnversionedApp as startApp } from './app/start-unversioned-app.js';
export type { QueryDefinition } from './database/define-query.js';
export * as convert from './app/convert.js';
export * as fromSql from './database/from-sql.js';
export * as toSql from './database/to-sql.js';
export { connectDatabase } from './database/connect-database.js';
export { defineFunction } from './database/define-function.js';
export { defineGroup, defineRead, defineWrite } from './database/define-query.js';
export { createGraphqlClient } from './graphql/create-graphql-client.js';
export { graphqlDocument } from './graphql/graphql-document.js';
export { bigintScalar, dateScalar, knownValues } from './graphql/scalars.js';
export { createOpenapiClient } from './openapi/create-openapi-client.js';
export { isDeclaredError } from './openapi/declared-errors.js';
export type {
  ApiSetup,
  ApiWithTokens,
  EntryRunner,
  Overridden,
  RepositoryOverrides,
} from './app/app.js';
export type { ReadSpec } from './app/reads/read-spec.js';
export type { Plan, TableSpec } from './app/spec.js';
export type { WriteSpec } from './app/writes/write-spec.js';
export type { Queries, Transactional } from './database/bind-queries.js';
export type { Schema } from './database/schema.js';
export type { Conversions } from './graphql/convert.js';
export type { Unconverted } from './graphql/graphql-document.js';
export type { ClientOptionsWithKeys } from './openapi/create-openapi-client.js';
export type { StatusIn } from './openapi/declared-errors.js';
export type { OpenapiRoutes } from './openapi/routes.js';
export type { Generated, GeneratedAlways, Kysely } from 'kysely';
