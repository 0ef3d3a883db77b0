import type { DriverFunction, WriteResult } from '../../database/driver.js';

/** What `node:sqlite` and better-sqlite3 have in common. */
export interface SqliteEngine {
  prepare(sql: string): EngineStatement;
  defineFunction(definition: DriverFunction): void;
  /** Lifts the package's guards against writing to `sqlite_master`, and while a read is open. */
  setUnguarded(guard: 'schema' | 'reads', isLifted: boolean): void;
  close(): void;
}

export interface EngineStatement {
  /** Empty for a statement that returns no rows. */
  readonly columns: readonly string[];
  /** Makes every integer a `bigint` from now on: slower, but exact past 2^53. */
  useBigInts(): void;
  /** Without `useBigInts`, an integer past 2^53 is rounded, or makes the result `undefined`. */
  rows(parameters: readonly unknown[], single?: boolean): unknown[][] | undefined;
  iterate(parameters: readonly unknown[]): Iterator<unknown[]>;
  run(
    parameters: readonly unknown[],
  ): Record<'changes' | 'lastInsertRowid', WriteResult['lastInsertId']>;
}

/** Opens a file with no busy timeout. The driver does the waiting, without blocking the process. */
export type OpenEngine = (path: string) => SqliteEngine;
