import type { SqlDialect } from './driver.js';

/** All that opening a database needs to know of the SQL files. */
export interface Schema {
  readonly dialect: SqlDialect;
  readonly foreignKeys: boolean;
  /** What builds the schema in an empty database. Empty when the migrations do. */
  readonly create: readonly string[];
  /** What fills a new database. */
  readonly seeds?: readonly string[];
  /** For each table, the others that a write to it can change through triggers and cascades. */
  readonly affects?: Readonly<Record<string, readonly string[]>>;
}
