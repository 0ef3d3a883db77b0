import type { ReadQuery } from '../database/read-query.js';
import type { Age } from '../values/age.js';

/**
 * Where a read looks for its data.
 * - `network-first`: the server; the cache when the server is unreachable or failing.
 * - `cache-first`: the cache while it is fresh; otherwise as `network-first`.
 * - `cache-and-network`: the cache at once, while the server is asked too.
 * - `network-only`: the server. The answer is still stored.
 * - `cache-only`: the cache, however old.
 */
export type Policy =
  'network-first' | 'cache-first' | 'cache-and-network' | 'network-only' | 'cache-only';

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

/** For generated code: a repository entry that reads. */
export interface ReadSpec extends EntrySpec {
  readonly operation: string;
  readonly version: string;
  readonly policy?: Policy;
  readonly maxAge?: Age;
  readonly paging?: PagingSpec;
  readonly query?: (db: never, args: never) => ReadQuery<unknown>;
  readonly single?: boolean;
  readonly prunes?: RowsSpec & { readonly where: Mapper };
}

export interface PagingSpec {
  readonly by: 'offset' | 'page' | 'cursor' | 'url';
  readonly argument?: readonly string[];
  readonly items: readonly string[];
  readonly alongside?: readonly string[];
  readonly next?: readonly string[];
  readonly hasMore?: readonly string[];
  readonly total?: readonly string[];
  readonly firstPage?: number;
  readonly parameters?: Readonly<Record<string, 'string' | 'number'>>;
}

export interface RowsSpec {
  readonly model: string;
  readonly table: string;
}
