/** A generated function, whose parameters the compiler has checked where it is declared. */
export type Mapper = (source: never, second: never) => object;

/** For generated code: where the models and adapters' values are in a value. */
export type Plan =
  | { readonly adapter: { encode(value: never): unknown; decode(stored: never): unknown } }
  | { readonly nullable: Plan }
  | { readonly optional: Plan }
  | { readonly list: Plan }
  | ObjectPlan
  | { readonly oneOf: readonly UnionPlan[] }
  | ModelPlan
  | (() => Plan);

export interface ObjectPlan {
  /** `true` is a field that stays as it is, as do those that are not listed. */
  readonly fields: Readonly<Record<string, Plan | true>>;
  readonly rest?: Plan;
}

export interface UnionPlan {
  /** The keys that this member has, each with its possible values if they tell it apart. */
  readonly when: 'list' | Readonly<Record<string, readonly unknown[]>>;
  readonly then?: Plan;
}

export interface ModelPlan {
  readonly model: string;
  /** Absent for a model that is mapped again on each read. */
  readonly table?: string;
  readonly map: Mapper;
  /** For a partial selection, the keys that it always has. */
  readonly selected?: readonly string[];
  readonly parents?: Readonly<Record<string, readonly [model: string, key: string]>>;
  /** What else was selected. */
  readonly extras?: Readonly<Record<string, Plan | true>>;
  /** Other fields that hold rows, and the property that each fills, if any. */
  readonly nested?: readonly (readonly [field: string, plan: Plan, property?: string])[];
  readonly source?: Plan;
  /** The extras that are the row to which columns of this one refer. */
  readonly related?: Readonly<
    Record<
      string,
      readonly [table: string, columns: readonly string[], references: readonly string[]]
    >
  >;
  /** The lists that have every row which joins this one to their items. */
  readonly joinRows?: readonly (readonly [
    field: string,
    table: string,
    /** For each of that table's properties, the one of this model that it equals. */
    parents: Readonly<Record<string, string>>,
  ])[];
}

/** For generated code: a table that stores a model, or refers to one that does. */
export interface TableSpec {
  readonly name: string;
  readonly schema?: string;
  readonly columns: readonly ColumnSpec[];
  readonly key: readonly string[];
  /** The other UNIQUE sets of columns by which the API can name a row. */
  readonly addresses?: readonly (readonly string[])[];
  /** Present when it stores a model. */
  readonly decode?: (row: readonly unknown[]) => object;
  readonly references?: readonly ReferenceSpec[];
}

export interface ColumnSpec {
  readonly name: string;
  /** @defaultValue its name */
  readonly key?: string;
  /** A `required` column is in every insert. No API field feeds a `local` or `generated` one. */
  readonly role?: 'required' | 'local' | 'generated';
  readonly encode?: (value: never) => unknown;
  readonly decode?: (stored: unknown) => unknown;
  /** Turns a stored value into a parameter: PostgreSQL gives JSON parsed, and takes it as text. */
  readonly bind?: (stored: never) => unknown;
}

export interface ReferenceSpec {
  readonly columns: readonly string[];
  readonly table: string;
  readonly references: readonly string[];
  /** Results show the row that it refers to, as a related object. */
  readonly isFollowed?: boolean;
  /** Absent when the database does not enforce it. */
  readonly onDelete?: 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default';
}

export interface EntrySpec {
  /** Such as `desserts.list`. */
  readonly name: string;
  readonly api: string;
  readonly method: string;
  readonly arguments?: Plan;
  readonly result?: Plan;
  readonly parent?: Mapper;
}

export interface RowsSpec {
  readonly model: string;
  readonly table: string;
}
