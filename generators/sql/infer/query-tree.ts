import type { Position } from '../../ir/source.js';
import type { Span } from '../text/source-statement.js';

/**
 * The tree that each dialect lowers its parser's tree into. It keeps only what bears on types:
 * no DISTINCT, no sort direction, no collation, no parentheses. Names are without quotes. A node's
 * `start` is where its parser found it, which `Examined.locate` turns into a place in the file.
 */
export type QueryNode = Select | Compound | ValuesList | With | Limited | Insert | Update | Delete;

/** Where a column got its name. Inference hands it on, for the language server to follow. */
export interface Origin {
  readonly name: string;
  /** Absent for what the project does not declare, such as a platform's table. */
  readonly at: Position | undefined;
  /** The table or view of the schema that has the column. Absent for an alias. */
  readonly table?: string;
}

export interface Select {
  readonly kind: 'select';
  readonly items: readonly Item[];
  readonly from?: From | undefined;
  readonly where?: Expr | undefined;
  readonly groupBy?: readonly Expr[] | undefined;
  /** ROLLUP, CUBE or GROUPING SETS: any column may be NULL, and a group may be empty. */
  readonly groupingSets?: boolean;
  readonly having?: Expr | undefined;
  readonly windows?: readonly { readonly name: string; readonly window: Window }[] | undefined;
  /** The expressions of ORDER BY and of DISTINCT ON. */
  readonly orderBy?: readonly Expr[] | undefined;
}

export interface Compound {
  readonly kind: 'union' | 'intersect' | 'except';
  readonly left: QueryNode;
  readonly right: QueryNode;
}

export interface ValuesList {
  readonly kind: 'values';
  readonly rows: readonly (readonly Expr[])[];
}

export interface With {
  readonly kind: 'with';
  /** Whether each table can refer to itself and to later ones. In SQLite it always can. */
  readonly recursive: boolean;
  readonly tables: readonly CommonTable[];
  readonly query: QueryNode;
}

export interface CommonTable {
  readonly name: string;
  readonly columns?: readonly string[] | undefined;
  readonly origins?: readonly Origin[] | undefined;
  readonly query: QueryNode;
}

export interface Limited {
  readonly kind: 'limit';
  readonly query: QueryNode;
  readonly limit?: Expr | undefined;
  readonly offset?: Expr | undefined;
}

export interface Insert {
  readonly kind: 'insert';
  readonly table: TableReference;
  readonly columns?: readonly string[] | undefined;
  /** Absent for DEFAULT VALUES. */
  readonly source?: QueryNode | undefined;
  readonly upserts: readonly Upsert[];
  readonly returning: readonly Item[];
}

export interface Upsert {
  /** Empty for DO NOTHING. */
  readonly set: readonly Assignment[];
  readonly where?: Expr | undefined;
}

export interface Update {
  readonly kind: 'update';
  readonly table: TableReference;
  readonly set: readonly Assignment[];
  readonly from?: From | undefined;
  readonly where?: Expr | undefined;
  readonly returning: readonly Item[];
}

export interface Delete {
  readonly kind: 'delete';
  readonly table: TableReference;
  /** PostgreSQL's USING. */
  readonly from?: From | undefined;
  readonly where?: Expr | undefined;
  readonly returning: readonly Item[];
}

/** With several columns, the value is a row or a subquery. */
export interface Assignment {
  readonly columns: readonly string[];
  readonly value: Expr;
}

export type Item =
  | { readonly kind: 'star'; readonly table?: string | undefined; readonly span: Span }
  | {
      readonly kind: 'value';
      readonly value: Expr;
      readonly alias?: string | undefined;
      readonly origin?: Origin | undefined;
      readonly start?: number | undefined;
      /** The name by which an outer query knows it, when it has no alias and is no column. */
      readonly implicitName: string;
      /** A good key for it in that case, such as `count`. */
      readonly suggestedKey?: string | undefined;
    };

export type From = TableReference | DerivedTable | Join | AliasedJoin;

interface Aliased {
  readonly alias?: string | undefined;
  /** New names for the first columns. */
  readonly columnAliases?: readonly string[] | undefined;
  readonly origins?: readonly Origin[] | undefined;
}

/** A table, a view, a common table, or with `args` a table-valued function. */
export interface TableReference extends Aliased {
  readonly kind: 'table';
  readonly name: string;
  readonly schema?: string | undefined;
  readonly args?: readonly Expr[] | undefined;
}

export interface DerivedTable extends Aliased {
  readonly kind: 'derived';
  readonly query: QueryNode;
  readonly lateral?: boolean;
}

export interface Join {
  readonly kind: 'join';
  readonly type: 'inner' | 'left' | 'right' | 'full';
  readonly left: From;
  readonly right: From;
  readonly on?: Expr | undefined;
  readonly using?: readonly string[] | 'natural' | undefined;
  /** Somewhere at the start of `right`. */
  readonly start?: number | undefined;
}

/** `(a JOIN b) AS c`. */
export interface AliasedJoin {
  readonly kind: 'aliased';
  readonly from: From;
  readonly alias: string;
}

export interface Window {
  /** The named window that it builds on. */
  readonly base?: string | undefined;
  /** The expressions of PARTITION BY and ORDER BY. */
  readonly keys: readonly Expr[];
  /** Absent for the default frame, which holds the current row. */
  readonly frame?:
    { readonly holdsCurrentRow: boolean; readonly offsets: readonly Expr[] } | undefined;
}

/** A function, or an operator that has no node of its own, such as `+` or `like`. */
export interface Call {
  readonly kind: 'call';
  /** In lower case. */
  readonly name: string;
  readonly args: readonly Expr[];
  readonly orderBy?: readonly Expr[] | undefined;
  readonly filter?: Expr | undefined;
  readonly over?: Window | undefined;
  /** Asks the database for the types of its arguments, or of these columns as its arguments see them. */
  readonly describe?: (row?: {
    table: string;
    names: readonly string[];
  }) => readonly string[] | undefined;
}

export interface Case {
  readonly kind: 'case';
  readonly operand?: Expr | undefined;
  readonly branches: readonly { readonly when: Expr; readonly then: Expr }[];
  readonly otherwise?: Expr | undefined;
}

export interface ColumnReference {
  readonly kind: 'column';
  readonly name: string;
  readonly table?: string | undefined;
  readonly start?: number | undefined;
}

export interface Literal {
  readonly kind: 'literal';
  readonly type: 'null' | 'string' | 'integer' | 'bigint' | 'real' | 'boolean' | 'bytes';
  /** A boolean is 1 or 0. Absent for NULL, bytes and big integers. */
  readonly value?: string | number;
}

/** `NOT IN`, `IS NOT` and the like are a `not` around the plain form. */
export type Expr =
  | Literal
  | ColumnReference
  | Call
  | Case
  /** `index` counts placeholders. Those of one parameter have the same `identity`. */
  | {
      readonly kind: 'parameter';
      readonly index: number;
      readonly identity: string;
      readonly list: boolean;
    }
  | { readonly kind: 'and' | 'or' | 'coalesce' | 'row'; readonly operands: readonly Expr[] }
  | { readonly kind: 'not'; readonly operand: Expr }
  /** `compare` is `<` and the like, and may say which. `is` treats NULL as a value. */
  | {
      readonly kind: 'equals' | 'compare' | 'is';
      readonly left: Expr;
      readonly right: Expr;
      readonly operator?: string;
    }
  /** IS TRUE or IS FALSE. */
  | { readonly kind: 'truth'; readonly operand: Expr; readonly expected: boolean }
  | { readonly kind: 'between'; readonly operand: Expr; readonly low: Expr; readonly high: Expr }
  | { readonly kind: 'in'; readonly operand: Expr; readonly items: readonly Expr[] }
  | { readonly kind: 'in-query'; readonly operand: Expr; readonly query: QueryNode }
  | { readonly kind: 'subquery' | 'exists'; readonly query: QueryNode }
  | { readonly kind: 'cast'; readonly operand: Expr; readonly type: string }
  /** What the tree cannot express. `what` completes "Tenon cannot follow …". */
  | {
      readonly kind: 'opaque';
      readonly what: string;
      readonly operands: readonly Expr[];
      /** For `table.*` as a value. */ readonly rowOf?: string;
    };

/** Thrown when inference does not support a statement. The message completes "Tenon cannot follow …". */
export class CannotFollow extends Error {}
