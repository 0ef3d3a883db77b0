import type { ForeignKey } from '../../../ir/database.js';

/**
 * The schema as PostgreSQL holds it, as plain data. An object is named `schema.name`, or only
 * `name` in `public`; the same goes for built-in types, and an array type ends in `[]`.
 */
export interface StoredCatalog {
  readonly relations: readonly StoredRelation[];
  /** The user-defined types, including each table's row type. */
  readonly types: readonly StoredType[];
  /** The user-defined functions, and the built-in ones that are not plain scalar functions. */
  readonly functions: readonly StoredFunction[];
  /** The symbols of the schema's own operators. */
  readonly operators: readonly string[];
  /** The names of the volatile functions, built-in ones too. */
  readonly volatileNames: readonly string[];
  /** The schemas in which a name without one is looked up, in order. */
  readonly searchPath: readonly string[];
}

export interface StoredRelation {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  readonly kind: 'table' | 'view' | 'materialized' | 'foreign' | 'composite';
  /** Whether it is a partition, or belongs to an extension. */
  readonly internal: boolean;
  readonly comment: string | null;
  /** A view's query. */
  readonly query: string | null;
  readonly columns: readonly StoredColumn[];
  readonly keys: readonly { readonly primary: boolean; readonly columns: readonly string[] }[];
  readonly foreignKeys: readonly (ForeignKey & { readonly cascades: boolean })[];
  /** The first column of each index, unless that leaves out rows for more than a null. */
  readonly indexed: readonly string[];
  /** The tables that it is a partition of, or inherits from. */
  readonly parents: readonly string[];
  /** The names of its triggers' functions, and whether each may change the row being written. */
  readonly triggers: readonly { readonly calls: string; readonly before: boolean }[];
  readonly rules: readonly string[];
  readonly policies: readonly string[];
}

export interface StoredColumn {
  readonly number: number;
  readonly name: string;
  readonly type: string;
  readonly declaredType: string;
  readonly dimensions: number;
  readonly notNull: boolean;
  readonly default: string | null;
  readonly identity: boolean;
  readonly generated: boolean;
  /** The conditions of the checks that are about this column alone, and hold for every row. */
  readonly checks: readonly string[];
  readonly comment: string | null;
}

export interface StoredType {
  readonly name: string;
  readonly kind: 'enum' | 'domain' | 'composite' | 'range' | 'other';
  readonly labels: readonly string[];
  readonly base: string | null;
  readonly notNull: boolean;
  readonly hasDefault: boolean;
  readonly checks: readonly string[];
}

export interface StoredFunction {
  /** The name without its schema. */
  readonly name: string;
  readonly kind: 'scalar' | 'aggregate' | 'window';
  /** Whether it is user-defined. */
  readonly own: boolean;
  readonly returnsSet: boolean;
  readonly strict: boolean;
  readonly volatile: boolean;
  readonly returns: string;
  readonly inputs: readonly string[];
  /** Its OUT parameters, or the columns of RETURNS TABLE. */
  readonly outputs: readonly { readonly name: string; readonly type: string }[];
  readonly argumentCount: number;
  /** The defaults of its last arguments, as a list in SQL. */
  readonly defaults: string | null;
  /** The `search_path` that it sets for its body. */
  readonly searchPath: string | null;
  readonly language: string;
  /** The source of a user-defined function. */
  readonly body: string | null;
}

export function qualified(schema: string | undefined, name: string): string {
  return schema === undefined || schema === 'public' || schema === 'pg_catalog'
    ? name
    : `${schema}.${name}`;
}
