import type { SqlOptions } from '../config/sql-config.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { DatabaseIr, SetupStatement } from '../ir/database.js';
import type { SourceFile } from '../ir/source.js';
import type { StageContext } from '../ir/stage-context.js';
import type { SchemaDatabase, SchemaInput } from './schema-database.js';
import type { DraftStep } from './migrations/draft-step.js';
import type { Replay, ReplayStart, Verification } from './migrations/replay.js';
import type { AdaptStatements } from './migrations/runnable-statements.js';

/** Where a backend finds the project's packages, and where it keeps results between runs. */
export type BackendContext = Pick<StageContext, 'root' | 'cache'>;

/** What the generator and `tenon migrate` need from one kind of database. */
export interface SqlBackend {
  /** Finds errors that stop the backend from opening, such as a package that is not installed. */
  checkOptions?(options: SqlOptions, context: BackendContext): Promise<Diagnostic[]>;
  /** Builds the schema in a database in memory, against which the queries are then checked. */
  open(input: SchemaInput, context: BackendContext): Promise<SchemaDatabase>;
  /** Adds any statements that the database needs around a migration's own. */
  readonly adaptMigration?: AdaptStatements;
  /** Checks migrations that `open` does not run because CREATE statements declare the schema. */
  checkMigrations?(
    scripts: readonly SourceFile[],
    setup: readonly SetupStatement[],
  ): Promise<Diagnostic[]>;
  /** Runs the pending migrations on an earlier schema, up to the first that fails. */
  replay(start: ReplayStart, database: DatabaseIr, context: BackendContext): Promise<Replay>;
  /** Drafts the steps from the schema that the `earlier` statements build to the declared one. */
  draft(
    earlier: readonly string[],
    database: DatabaseIr,
    context: BackendContext,
  ): Promise<DraftStep[]>;
  /** Checks that the migrations end in the declared schema, from every known start. */
  verify(
    database: DatabaseIr,
    snapshots: readonly ReplayStart[],
    context: BackendContext,
  ): Promise<Verification>;
}
