import type { SqlOptions } from '../../config/sql-config.js';
import type { BuiltSchema } from './schema/build-schema.js';
import type { Catalog } from './catalog.js';
import type { Engine } from './engine.js';

/** What the steps that describe tables and examine statements share once the schema is built. */
export interface SchemaContext {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly schema: BuiltSchema;
  readonly options: SqlOptions;
}
