import type { ForeignKey } from '../../../ir/database.js';

/**
 * The schema as PostgreSQL holds it, as plain data. An object is named `schema.name`, or only
 * `name` in `public`; the same goes for built-in types, and an array type ends in `[]`.
 */
export interface StoredCatalog {
  readonly relations: readonly StoredRelation[];
  /** The schema's own. A table's row type is one of them. */
  readonly types: readonly StoredType[];
  /** The schema's own, and the built-in ones that are not plain scalar functions. */
  readonly functions: readonly StoredFunction[];
  /** The symbols of the schema's own operators. */
  readonly operators: readonly string[];
}

export interface StoredRelation {
  readonly oid: number;
  readonly schema: string;
  readonly name: string;
  readonly kind: 'table' | 'view' | 'materialized' | 'foreign' | 'composite';
  /** A partition, or a part of an extension. */
  readonly internal: boolean;
  readonly comment: string | null;
  /** A view's query. */
  readonly query: string | null;
  readonly columns: readonly StoredColumn[];
  readonly keys: readonly { readonly primary: boolean; readonly columns: readonly string[] }[];
  readonly foreignKeys: readonly (ForeignKey & { readonly cascades: boolean })[];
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
  /** Without its schema. */
  readonly name: string;
  readonly kind: 'scalar' | 'aggregate' | 'window';
  /** The user wrote it. */
  readonly own: boolean;
  readonly returnsSet: boolean;
  readonly strict: boolean;
  readonly volatile: boolean;
  readonly returns: string;
  readonly inputs: readonly string[];
  /** Its OUT parameters, or the columns of RETURNS TABLE. */
  readonly outputs: readonly { readonly name: string; readonly type: string }[];
  readonly language: string;
  /** Only for the user's own. */
  readonly body: string | null;
}

export function qualified(schema: string | undefined, name: string): string {
  return schema === undefined || schema === 'public' || schema === 'pg_catalog'
    ? name
    : `${schema}.${name}`;
}
