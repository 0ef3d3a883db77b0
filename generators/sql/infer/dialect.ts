import type { BuiltJson, ValueType } from '../../ir/database.js';
import type { Call, Expr, Origin, TableReference } from './query-tree.js';
import type { InferredValue } from './value.js';

/** All that the inference pass needs to know of a database and its schema. */
export interface InferenceDialect {
  /** Normalizes a name, so that two spellings of one name compare equal. */
  fold(name: string): string;
  /** A table, a view, or with `args` a table-valued function. */
  table(reference: TableReference, args?: readonly InferredValue[]): TableShape | undefined;
  rule(call: Call): FunctionRule | undefined;
  /** The type that CAST gives. It never makes a NULL. */
  cast(type: string, operand: InferredValue): ValueType;
  /** Whether `*` lists the USING columns first, instead of where the left table has them. */
  readonly usingColumnsFirst: boolean;
  /** RETURNING sees the tables of an update's FROM. */
  readonly returningSeesFrom: boolean;
  /** WHERE, ON and HAVING cannot name a result column by its alias. */
  readonly hidesAliases?: boolean;
  readonly json?: JsonDialect | undefined;
}

export interface TableShape {
  readonly columns: readonly ColumnShape[];
  /** The types of a table-valued function's arguments. */
  readonly parameters?: readonly ValueType[];
  /** A view or a virtual table: what is written need not fit the columns' own rules. */
  readonly indirect?: boolean;
  /** A trigger or a cascade may change a row while a statement writes it. */
  readonly mayRewriteRows?: boolean;
}

export interface ColumnShape {
  readonly name: string;
  readonly value: InferredValue;
  readonly origin?: Origin | undefined;
  /** Set for an expression without an alias, whose name the database made up. */
  readonly unnamed?: { readonly suggestedKey: string | undefined } | undefined;
  /** `*` leaves it out. */
  readonly hidden?: boolean;
  readonly generated?: boolean;
  /** Its default is never NULL. */
  readonly filledByDefault?: boolean;
  /** The positions of the columns that cannot be NULL in a row where this one is not. */
  readonly implies?: (() => readonly number[]) | undefined;
}

export interface FunctionRule {
  readonly kind: 'scalar' | 'aggregate' | 'window';
  /** The call's result. `hasRows` is true when the group or window frame cannot be empty. */
  result(args: readonly InferredValue[], hasRows: boolean): InferredValue;
  /**
   * The type of a parameter in each position; the last entry repeats. `alike` means the type of the
   * other arguments.
   */
  readonly parameters: readonly (
    ValueType | 'alike' | ((args: readonly InferredValue[]) => ValueType)
  )[];
  /** How many leading arguments are strict: if one of them is NULL, so is the result. */
  readonly strict: number;
  /** It cannot be true with a NULL argument, though it may be false. */
  readonly strictWhenTrue?: boolean;
  /**
   * Whether it compares its arguments, as LIKE does. They then type a parameter just as `=` would.
   */
  readonly compares?: boolean;
  /** The positions at which NULL is a proper argument. */
  readonly takesNull?: readonly number[];
  /** Two calls with the same arguments may differ. */
  readonly volatile?: boolean;
}

/** What a function makes of its arguments. `same` turns one value into JSON. */
export type JsonBuilder = 'object' | 'tuple' | 'list' | 'record' | 'same';

/** How a dialect builds JSON. It is there only under `sql.typedJson`. */
export interface JsonDialect {
  builder(name: string): JsonBuilder | undefined;
  /** The type of a call that gives JSON of this shape, or of no known shape. */
  result(
    built: BuiltJson | undefined,
    args: readonly InferredValue[],
    name: string,
  ): ValueType | undefined;
  /** The type of a value inside JSON. `described` is the name of its type, if the database has told. */
  inside(value: InferredValue, expr: Expr | undefined, described: string | undefined): ValueType;
  /** The key for a column of a whole row. Absent where a row is not a value. */
  readonly rowKeys?: (names: readonly string[]) => string[];
}
