import type { Position, UserExport } from './source.js';

export interface DatabaseIr {
  readonly dialect: 'sqlite' | 'postgres';
  readonly foreignKeys: boolean;
  /** Plain SQL that builds the current schema in an empty database, in order; seeds come last. */
  readonly setup: readonly SetupStatement[];
  /** Tables and views, sorted by name. */
  readonly tables: readonly Table[];
  /** One for each file that has labelled statements, sorted by key. */
  readonly queryFiles: readonly QueryFile[];
}

export interface SetupStatement {
  readonly kind: 'schema' | 'seed';
  readonly sql: string;
  readonly at: Position;
}

export interface Table {
  readonly name: string;
  readonly kind: 'table' | 'view' | 'virtual';
  readonly columns: readonly Column[];
  /** Column names; empty when there is none. */
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  /** Every table that a write to this one can change, through triggers and cascades; itself too. */
  readonly affects: readonly string[];
  readonly description?: string;
  readonly at: Position;
}

export interface Column {
  readonly name: string;
  /** The key in a row object: `name`, unless `sql.camelCase` is set. */
  readonly key: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  /** An insert may leave it out: it has a default, or the database assigns it. */
  readonly hasDefault: boolean;
  /** It is computed, and cannot be written. */
  readonly generated: boolean;
  readonly description?: string;
  readonly at: Position;
}

export interface ForeignKey {
  readonly columns: readonly string[];
  readonly table: string;
  readonly references: readonly string[];
  readonly onDelete: 'no action' | 'restrict' | 'cascade' | 'set null' | 'set default';
}

/** How the database holds a converted value. */
export type Storage = 'integer' | 'real' | 'text' | 'blob';

/** A non-null value as the app sees it. */
export type ValueType =
  | { readonly kind: 'string' | 'boolean' | 'bytes' | 'bigint' }
  | { readonly kind: 'number'; readonly integer: boolean }
  | { readonly kind: 'literals'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'date'; readonly storage: Storage }
  /** Without `of`, any JSON value. */
  | { readonly kind: 'json'; readonly of?: JsonType }
  | { readonly kind: 'custom'; readonly adapter: UserExport; readonly storage: Storage }
  /** Members need no conversion. With none, the value is always NULL. */
  | { readonly kind: 'union'; readonly members: readonly ValueType[] }
  /** Anything that the database can hold. */
  | { readonly kind: 'unknown' };

/** The `T` of `Json<T>`. */
export type JsonType =
  | { readonly kind: 'string' | 'number' | 'boolean' | 'null' | 'unknown' }
  | { readonly kind: 'list' | 'record'; readonly item: JsonType }
  | { readonly kind: 'user'; readonly type: UserExport };

export interface QueryFile {
  /** The property of `db`, such as `dessertQueries`. */
  readonly key: string;
  readonly path: string;
  readonly queries: readonly Query[];
}

/** One label: a statement, or a group of them that runs as one transaction. */
export interface Query {
  readonly method: string;
  readonly kind: 'read' | 'write';
  readonly parameters: readonly Parameter[];
  readonly statements: readonly Statement[];
  /** Empty for a write that returns no rows. */
  readonly columns: readonly ResultColumn[];
  /** Base tables, through views, triggers and cascades. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly description?: string;
  readonly at: Position;
}

export interface Statement {
  /** Ready to prepare, with one positional placeholder for each binding. */
  readonly sql: string;
  /** The key of the parameter behind each placeholder, in order. */
  readonly bindings: readonly string[];
}

export interface Parameter {
  readonly key: string;
  readonly type: ValueType;
  readonly nullable: boolean;
  /** It takes a list of such values. */
  readonly list: boolean;
}

export interface ResultColumn {
  readonly key: string;
  readonly type: ValueType;
  readonly nullable: boolean;
}
