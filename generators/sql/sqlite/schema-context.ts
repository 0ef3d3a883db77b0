import type { SqlOptions } from '../../config/sql-config.js';
import type { BuiltSchema } from './schema/build-schema.js';
import type { Catalog } from './catalog.js';
import type { Engine } from './engine.js';

/** The parts of an opened schema. */
export interface SchemaContext {
  readonly engine: Engine;
  readonly catalog: Catalog;
  readonly schema: BuiltSchema;
  readonly options: SqlOptions;
}
