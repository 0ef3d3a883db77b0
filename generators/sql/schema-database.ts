import type { SqlOptions } from '../config/sql-config.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Parameter, SetupStatement, SqlFunction, Table, ValueType } from '../ir/database.js';
import type { InferenceDialect } from './infer/dialect.js';
import type { ParameterUses } from './infer/parameter-uses.js';
import type { CannotFollow, QueryNode } from './infer/query-tree.js';
import type { Output, Star } from './infer/scope.js';
import type { LoadedMigrations } from './migrations/index.js';
import type { Placeholder } from './text/placeholders.js';
import type { SourceStatement } from './text/source-statement.js';
import type { GivenTypeResolver } from './types/resolve-type.js';

export type Report = (diagnostic: Diagnostic) => void;

export interface SchemaInput {
  readonly options: SqlOptions;
  readonly functions: readonly SqlFunction[];
  /** The unlabelled statements that define the schema, and those that fill it. */
  readonly definitions: readonly SourceStatement[];
  readonly seeds: readonly SourceStatement[];
  /** Present when they are the schema. */
  readonly migrations: LoadedMigrations | undefined;
}

/** A real database of one dialect that holds the schema, and says what is valid in it. */
export interface SchemaDatabase {
  readonly setup: readonly SetupStatement[];
  readonly tables: readonly Table[];
  /** Those of the schema. */
  readonly diagnostics: readonly Diagnostic[];
  readonly dialect: InferenceDialect;
  /** It may be given more statements before it has answered, and is faster so. */
  readonly isConcurrent?: boolean;
  /** Whether a SELECT can change data by calling a function. If so, `:exec` marks it a write. */
  readonly selectsHaveEffects?: boolean;
  /** Gives nothing for a statement that is refused. */
  examine(statement: SourceStatement, report: Report): Promise<Examined | undefined>;
  /** Reads the types of overrides, where the dialect has rules of its own for them. */
  readonly resolveType?: GivenTypeResolver;
  /** Called when every statement of a run has been examined. */
  finish?(isWatching: boolean): Promise<void>;
}

/** From a database that knows every type itself. The pass adds NULLs, and the user's own types. */
export interface DescribedTypes {
  column(index: number, inferred: Output): Output;
  parameter(index: number, uses: ParameterUses | undefined): DescribedParameter;
}

export interface DescribedParameter {
  readonly type: ValueType;
  readonly name: string | undefined;
}

/** A statement that the database accepts. */
export interface Examined {
  /** In the order of the tree's `index`. */
  readonly placeholders: readonly Placeholder[];
  /** Each `sqlc.embed`, with the offset of the star that stands for it in the tree. */
  readonly embeds: readonly { readonly key: string; readonly start: number }[];
  /** Absent when there is nothing to infer, as for VACUUM. */
  readonly tree: QueryNode | CannotFollow | undefined;
  /** The database's names for the result columns. */
  readonly columns: readonly string[];
  readonly types?: DescribedTypes;
  readonly readOnly: boolean;
  /** Base tables. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** The SQL that the app runs, given the parameter behind each placeholder. */
  finish(stars: readonly Star[], parameters: readonly Parameter[]): string | Promise<string>;
}
