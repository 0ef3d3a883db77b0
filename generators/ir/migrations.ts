import type { Position } from './source.js';

/** Whose conventions a migration file follows. `plain` is a numbered file with no down part. */
export type MigrationFormat =
  'sqldelight' | 'goose' | 'dbmate' | 'golang-migrate' | 'flyway' | 'plain';

/** Sorted by version. Either all are `sqldelight`, or none is. */
export type MigrationsIr = readonly Migration[];

export interface Migration {
  /** The file's name, or its folder's when that has the number. */
  readonly name: string;
  readonly path: string;
  readonly format: MigrationFormat;
  /** Digits with no leading zeros, and with dots between Flyway's parts. For `sqldelight`, the version that it upgrades from. */
  readonly version: string;
  /** Of the statements' tokens, so that comments and layout may change. Databases store it. */
  readonly checksum: string;
  /** The checksums that its `-- tenon:replaces` comments name. */
  readonly replaces: readonly string[];
  /** Flyway's `R__` file. Its version only puts it after all the others. */
  readonly isRepeatable?: true;
  /** PostgreSQL only: whether its tool gives it a transaction of its own, or none. */
  readonly transaction?: 'own' | 'none';
  /** What Prisma, Drizzle or Flyway would record of the file. */
  readonly toolChecksum?: string;
  readonly toolTimestamp?: number;
  /** The up part, fit to run inside a transaction that Tenon opens. */
  readonly statements: readonly MigrationStatement[];
}

export interface MigrationStatement {
  readonly sql: string;
  readonly at: Position;
}
