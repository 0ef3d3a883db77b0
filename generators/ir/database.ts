import type { MigrationsIr } from './migrations.js';
import type { Position, UserExport } from './source.js';

export interface DatabaseIr {
  readonly dialect: 'sqlite' | 'postgres';
  readonly foreignKeys: boolean;
  /**
   * Plain SQL that builds the current schema in an empty database, in order; seeds come last.
   * When the migrations are the schema, it holds only seeds.
   */
  readonly setup: readonly SetupStatement[];
  readonly migrations: MigrationsIr;
  /** Tables and views, sorted by name. */
  readonly tables: readonly Table[];
  /** One for each file that has labelled statements, sorted by key. */
  readonly queryFiles: readonly QueryFile[];
  /** The functions of `sql.functions`, sorted by name. The app supplies their bodies. */
  readonly functions: readonly SqlFunction[];
  /** False when another tool owns the schema, so that `setup` and `migrations` stay out of the output. */
  readonly migrate?: false;
  /** What `sql.platform` and `sql.external` declare: their statements, and their tables' bare names. */
  readonly external?: {
    readonly setup: readonly SetupStatement[];
    readonly tables: readonly string[];
  };
  /** PostgreSQL only, and absent for the default. */
  readonly searchPath?: readonly string[];
  /** PostgreSQL only: a hash of each object that `setup` makes. */
  readonly fingerprints?: Readonly<Record<string, string>>;
  /** PostgreSQL's enums, sorted by name. */
  readonly enums?: readonly Enum[];
  readonly typedKysely?: true;
}

export interface Enum {
  /** `status`, or `shop.status` outside `public`. */
  readonly name: string;
  readonly labels: readonly string[];
}

export interface SqlFunction {
  readonly name: string;
  readonly parameters: readonly TypedValue[];
  readonly returns: TypedValue;
}

export interface SetupStatement {
  readonly kind: 'schema' | 'seed';
  readonly sql: string;
  readonly at: Position;
}

export interface Table {
  readonly name: string;
  /** PostgreSQL only, and absent for `public`. Elsewhere the table is called `schema.name`. */
  readonly schema?: string;
  /** Set when an earlier table's row type has the name that this one's would: 2, 3 and so on. */
  readonly namesake?: number;
  readonly kind: 'table' | 'view' | 'virtual';
  /** A virtual table's module, in lower case, such as `fts4`. */
  readonly module?: string;
  readonly columns: readonly Column[];
  /** Column names; empty when there is none. */
  readonly primaryKey: readonly string[];
  readonly uniqueKeys: readonly (readonly string[])[];
  readonly foreignKeys: readonly ForeignKey[];
  /** The columns that come first in a key or an index, so that rows are quick to find by them. */
  readonly indexed: readonly string[];
  /** Every table that a write to this one can change, through triggers and cascades; itself too. */
  readonly affects: readonly string[];
  readonly description?: string;
  readonly at: Position;
}

/**
 * The name by which the config, foreign keys and watchers refer to a table: `note` or `shop.note`.
 */
export function tableName({ schema, name }: Table): string {
  return schema === undefined ? name : `${schema}.${name}`;
}

export interface TypedValue {
  readonly type: ValueType;
  readonly nullable: boolean;
}

export interface Column extends TypedValue {
  readonly name: string;
  /** The key in a row object: `name`, unless `sql.camelCase` is set. */
  readonly key: string;
  /** The SQL type as declared, without `AS …`; empty when there is none. */
  readonly declaredType: string;
  /** PostgreSQL only: the name of the type on the wire, such as `int8` or `timestamptz`. */
  readonly wireType?: string;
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

/** How the database holds a converted value. `native` is a PostgreSQL type made for it. */
export type Storage = 'integer' | 'real' | 'text' | 'blob' | 'native';

/** A non-null value as the app sees it. */
export type ValueType =
  | { readonly kind: 'boolean' | 'bytes' }
  /** `instant` is a PostgreSQL timestamp as ISO text, with its microseconds. */
  | { readonly kind: 'string'; readonly instant?: true }
  /** `inText` is for a SQLite text column, which holds digits of any length. */
  | { readonly kind: 'bigint'; readonly inText?: true }
  | { readonly kind: 'number'; readonly integer: boolean }
  | { readonly kind: 'literals'; readonly values: readonly (string | number)[] }
  | { readonly kind: 'date'; readonly storage: Storage }
  /** Without `of`, any JSON value. `native` is PostgreSQL's own, which the driver parses. */
  | {
      readonly kind: 'json';
      readonly of?: JsonType;
      readonly native?: true;
      readonly built?: BuiltJson;
    }
  | {
      readonly kind: 'custom';
      readonly adapter: UserExport;
      readonly storage: Storage;
      /** PostgreSQL only: the value that the adapter is given. */
      readonly stored?: ValueType;
    }
  /** A PostgreSQL array. */
  | { readonly kind: 'array'; readonly item: ValueType; readonly nullableItems: boolean }
  /** Members need no conversion. With none, the value is always NULL. */
  | { readonly kind: 'union'; readonly members: readonly ValueType[] }
  /** Anything that the database can hold. */
  | { readonly kind: 'unknown' };

/** JSON that a statement builds from values whose types are known. Each is converted as a column is. */
export type BuiltJson =
  | { readonly kind: 'object'; readonly fields: readonly BuiltField[] }
  | { readonly kind: 'list' | 'record'; readonly item: TypedValue }
  | { readonly kind: 'tuple'; readonly items: readonly TypedValue[] }
  /** SQLite only: JSON of no known shape. Other JSON embeds it as it is, and not as a string. */
  | { readonly kind: 'any' };

export interface BuiltField extends TypedValue {
  /** Its name in the JSON, and its key in the object that the app gets. */
  readonly name: string;
  readonly key: string;
}

/** The `T` of `Json<T>`. */
export type JsonType =
  | { readonly kind: 'string' | 'number' | 'boolean' | 'null' | 'unknown' }
  | { readonly kind: 'list' | 'record'; readonly item: JsonType }
  | { readonly kind: 'literal'; readonly value: string | number | boolean }
  | { readonly kind: 'union'; readonly members: readonly JsonType[] }
  | { readonly kind: 'object'; readonly fields: readonly JsonField[] }
  | { readonly kind: 'user'; readonly type: UserExport };

export interface JsonField {
  readonly name: string;
  readonly optional: boolean;
  readonly type: JsonType;
}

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
  /** A read that does more than give rows, as `SELECT set_config(…)` does, so awaiting it runs it. */
  readonly hasEffect?: true;
  /** For each parameter of an `@order` comment, the SQL of each key that it may name. */
  readonly order?: Readonly<Record<string, Readonly<Record<string, string>>>>;
  readonly parameters: readonly Parameter[];
  readonly statements: readonly Statement[];
  /** What the last statement returns, by position. Empty for a write that returns no rows. */
  readonly columns: readonly ResultColumn[];
  /** The nested rows that `sqlc.embed` asks for; absent when there are none. */
  readonly embeds?: readonly Embed[];
  /** Base tables, through views, triggers and cascades. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly description?: string;
  readonly at: Position;
}

export interface Statement {
  /**
   * Ready to prepare, with one positional placeholder for each binding. Each `*` and each insert
   * names its columns, since a migrated table may hold them in another order than a new one.
   */
  readonly sql: string;
  /**
   * The key of the parameter behind each placeholder, in order. For a list of rows, `key[0]` binds the
   * first value of every row, and `key?` only whether the list is null.
   */
  readonly bindings: readonly string[];
}

export interface Parameter extends TypedValue {
  readonly key: string;
  /**
   * It takes a list of such values, and still binds one placeholder, so any length fits. SQLite
   * gets the text of a JSON array of the stored values, with blobs as hex. PostgreSQL gets an array.
   */
  readonly list: boolean;
  /** The list itself may be null, as an optional filter's may. */
  readonly optional?: true;
  /** For a list of rows, as in `(a, b) IN :keys`: the values of one row. `type` is then unknown. */
  readonly parts?: readonly TypedValue[];
}

export interface ResultColumn extends TypedValue {
  /** Unique within the row, or within its nested row. */
  readonly key: string;
  /** The key of the nested row that holds it. `nullable` then describes a row that is there. */
  readonly embed?: string;
}

export interface Embed {
  readonly key: string;
  /**
   * When an outer join can miss: the position of a column that is NULL on a miss, and only then.
   */
  readonly witness?: number;
}
