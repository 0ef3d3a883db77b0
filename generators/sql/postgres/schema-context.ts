import type { ValueType } from '../../ir/database.js';
import type { Catalog } from './catalog.js';
import type { EngineError } from './engine.js';
import type { DescribeCache } from './describe-cache.js';
import type { TouchedTables } from './touched-tables.js';

/** The parts of an opened schema. */
export interface SchemaContext {
  readonly describeCache: DescribeCache;
  readonly catalog: Catalog;
  readonly touched: TouchedTables;
  /** Applies what `sql.types` says of a PostgreSQL type, unless the value has a type of the user's. */
  withDefault(typeName: string, type: ValueType): ValueType;
  /** Whether a word needs quotes to be a name. */
  isReserved(word: string): boolean;
  /** Whether a refusal only follows from an error that has been reported. */
  isFollowOnError(engineError: EngineError): boolean;
}
