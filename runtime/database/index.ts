export type { Queries, Transactional } from './bind-queries.js';
export { connectDatabase, type Closable, type ConnectOptions } from './connect-database.js';
export {
  ConstraintError,
  DatabaseError,
  MigrationError,
  type ConstraintKind,
  type DatabaseErrorKind,
  type MigrationErrorKind,
} from './database-error.js';
export * as fromSql from './from-sql.js';
export type { SqlValue } from './from-sql.js';
export { defineFunction } from './define-function.js';
export { defineGroup, defineRead, defineWrite, type QueryDefinition } from './define-query.js';
export type {
  ChangeListener,
  Connection,
  Driver,
  DriverFunction,
  ReservedConnection,
  SqlResult,
  SqlStatement,
  WriteResult,
} from './driver.js';
export * as toSql from './to-sql.js';
export type { Generated, GeneratedAlways, Kysely } from 'kysely';
export type { ReadQuery } from './read-query.js';
export type { Schema } from './schema.js';
