// Output from before `tenon-codegen/runtime/v1` imports these from `tenon-codegen/runtime`.
// The list is closed: what newer output needs goes into `v1.ts` alone.
export { startUnversionedApp as startApp } from './app/start-unversioned-app.js';
export type { QueryDefinition } from './database/define-query.js';
export {
  bigintScalar,
  connectDatabase,
  convert,
  createGraphqlClient,
  createOpenapiClient,
  dateScalar,
  defineFunction,
  defineGroup,
  defineRead,
  defineWrite,
  fromSql,
  graphqlDocument,
  isDeclaredError,
  knownValues,
  toSql,
} from './v1.js';
export type {
  ApiSetup,
  ApiWithTokens,
  ClientOptionsWithKeys,
  Conversions,
  EntryRunner,
  Generated,
  GeneratedAlways,
  Kysely,
  OpenapiRoutes,
  Overridden,
  Plan,
  Queries,
  ReadSpec,
  RepositoryOverrides,
  Schema,
  StatusIn,
  TableSpec,
  Transactional,
  Unconverted,
  WriteSpec,
} from './v1.js';
