import type { SqlOptions } from '../config/sql-config.js';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type {
  DatabaseIr,
  Parameter,
  SetupStatement,
  SqlFunction,
  Table,
  ValueType,
} from '../ir/database.js';
import type { Position } from '../ir/source.js';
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
  /**
   * The unlabelled statements that define the schema. `seeds` are those that insert its first rows.
   */
  readonly definitions: readonly SourceStatement[];
  readonly seeds: readonly SourceStatement[];
  /** The definitions of `sql.platform` and `sql.external`, which come before all else. */
  readonly external: readonly SourceStatement[];
  /** Set when no file has a CREATE statement, so that the migrations define the schema. */
  readonly migrations: LoadedMigrations | undefined;
}

/** A real database in memory that holds the user's schema. Statements are checked against it. */
export interface SchemaDatabase {
  readonly setup: readonly SetupStatement[];
  readonly tables: readonly Table[];
  /** What only this kind of database adds to the IR. */
  readonly extras?: Pick<DatabaseIr, 'searchPath' | 'fingerprints' | 'enums'>;
  /** The errors and warnings found while building the schema. */
  readonly diagnostics: readonly Diagnostic[];
  readonly dialect: InferenceDialect & SchemaNames;
  /** Whether `examine` may be called again before an earlier call has finished, which is faster. */
  readonly isConcurrent?: boolean;
  /** Whether a SELECT can change data by calling a function. If so, `:exec` marks it a write. */
  readonly selectsHaveEffects?: boolean;
  /** Checks a statement. If the database rejects it, reports why and returns `undefined`. */
  examine(statement: SourceStatement, report: Report): Promise<Examined | undefined>;
  /**
   * Resolves the type in a `@param` or `@column` comment, if the dialect has its own rules for
   * that.
   */
  readonly resolveType?: GivenTypeResolver;
  /** Called when every statement of a run has been examined. */
  finish?(isWatching: boolean): Promise<void>;
  /** Called when a later round has replaced it. */
  close?(): void;
}

/** What a statement can name, for completion. */
export interface SchemaNames {
  /** A platform's tables too. `schema` is for PostgreSQL only. */
  tableNames(): { readonly name: string; readonly schema?: string }[];
  functionNames(): string[];
  /** Whether a name of plain letters still needs quotes. */
  isKeyword(word: string): boolean;
}

/**
 * The types that the database reports for a statement, as PostgreSQL does. Inference adds
 * nullability and the user's own types to them.
 */
export interface DescribedTypes {
  column(index: number, inferred: Output): Output;
  parameter(index: number, uses: ParameterUses | undefined): DescribedParameter;
}

export interface DescribedParameter {
  readonly type: ValueType;
  readonly name: string | undefined;
  /** Its type as a cast would name it. */
  readonly sqlType: string;
}

/** A statement that the database accepts. */
export interface Examined {
  /** Ordered by the `index` of the tree's parameter nodes. */
  readonly placeholders: readonly Placeholder[];
  /** Each `sqlc.embed`, with the offset of the star that stands for it in the tree. */
  readonly embeds: readonly { readonly key: string; readonly start: number }[];
  /** Absent when there is nothing to infer, as for VACUUM. */
  readonly tree: QueryNode | CannotFollow | undefined;
  /** Where a node of the tree was written, by its `start`. */
  locate(start: number): Position;
  /** The database's names for the result columns. */
  readonly columns: readonly string[];
  readonly types?: DescribedTypes;
  readonly readOnly: boolean;
  /** It writes no table, and still does more than give rows: it sets, locks or notifies. */
  readonly hasEffect?: boolean;
  /** The placeholders whose values `finish` binds a second time, after all the others. */
  readonly repeated?: readonly number[];
  /** The tables read and written. A view is replaced by the tables behind it. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** Returns the SQL that the app will run, given the parameter behind each placeholder. */
  finish(stars: readonly Star[], parameters: readonly Parameter[]): string | Promise<string>;
}
