import type { SqlDialect } from './driver.js';

/** All that opening a database needs to know of the SQL files. */
export interface Schema {
  readonly dialect: SqlDialect;
  readonly foreignKeys: boolean;
  /** What builds the schema in an empty database. Empty when the migrations do. */
  readonly create: readonly string[];
  /** False when another tool owns the schema. There is then nothing to create or migrate. */
  readonly migrate?: false;
  /** The tables of others that the schema refers to. Having them does not make a database used. */
  readonly external?: readonly string[];
  /** PostgreSQL only: a hash of each object that `create` makes, by its kind and name. */
  readonly fingerprints?: Readonly<Record<string, string>>;
  /** What fills a new database. */
  readonly seeds?: readonly string[];
  /** For each table, the others that a write to it can change through triggers and cascades. */
  readonly affects?: Readonly<Record<string, readonly string[]>>;
  /** In the order of their versions. */
  readonly migrations?: readonly SchemaMigration[];
  /** Flyway's `R__` files, which run after the others, and again whenever they have changed. */
  readonly repeatable?: readonly SchemaMigration[];
}

export interface SchemaMigration {
  /** One that ends in `.sqm` is tracked by `user_version`, and upgrades from its version. */
  readonly name: string;
  readonly version: string;
  readonly checksum: string;
  /** The checksums of earlier texts, which a database may have run in its place. */
  readonly replaces?: readonly string[];
  /** On PostgreSQL: whether its tool gives it a transaction of its own, or none. */
  readonly transaction?: 'own' | 'none';
  /** What Prisma, Drizzle or Flyway records of the file, so that Tenon can keep their records. */
  readonly toolChecksum?: string;
  readonly toolTimestamp?: number;
  readonly statements: readonly string[];
}
