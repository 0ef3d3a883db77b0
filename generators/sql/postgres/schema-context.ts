import type { ValueType } from '../../ir/database.js';
import type { Catalog } from './catalog.js';
import type { EngineError } from './engine.js';
import type { DescribeCache } from './describe-cache.js';
import type { TouchedTables } from './touched-tables.js';

/** What the steps that describe tables and examine statements share once the schema is built. */
export interface SchemaContext {
  readonly describeCache: DescribeCache;
  readonly catalog: Catalog;
  readonly touched: TouchedTables;
  /** The extensions that the schema creates and PGlite lacks. */
  readonly missingExtensions: readonly string[];
  /**
   * Applies the `sql.types` entry for a PostgreSQL type, unless the user gave this value its own
   * type.
   */
  withDefault(typeName: string, type: ValueType): ValueType;
  /** Whether a word needs quotes to be a name. */
  isReserved(word: string): boolean;
  /** Whether an error is only a consequence of one that has already been reported. */
  isFollowOnError(engineError: EngineError): boolean;
}
