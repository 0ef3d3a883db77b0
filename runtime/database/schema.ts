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
  /** In the order of their versions. */
  readonly migrations?: readonly SchemaMigration[];
}

export interface SchemaMigration {
  /** One that ends in `.sqm` is tracked by `user_version`, and upgrades from its version. */
  readonly name: string;
  readonly version: string;
  readonly checksum: string;
  /** The checksums of earlier texts, which a database may have run in its place. */
  readonly replaces?: readonly string[];
  readonly statements: readonly string[];
}
