import type { Code } from '../../emit/printer/code.js';
import type { Field, Shape } from './shape.js';

/** What a plugin sees of a project. It is frozen. */
export interface Project {
  readonly apis: readonly Api[];
  /** Tables and views. */
  readonly tables: readonly Table[];
  readonly statements: readonly Statement[];
  readonly models: readonly Model[];
}

/** A place in an input file, whose path starts from the project's root. */
export interface Position {
  readonly path: string;
  readonly line: number;
  readonly column: number;
}

export interface Api {
  /** Its key under `apis`. */
  readonly name: string;
  readonly protocol: 'graphql' | 'openapi';
  /** The type of its client. */
  readonly clientType: Code;
  /** The types that it exports. Each comes after those that it uses, unless it is recursive. */
  readonly types: readonly NamedType[];
  readonly operations: readonly Operation[];
}

export interface NamedType {
  /** The name that it is exported under. */
  readonly name: string;
  readonly type: Code;
  readonly shape: Shape;
  /** It holds itself, directly or through other types. */
  readonly isRecursive: boolean;
  readonly description?: string | undefined;
  /** As the description gives it, so it may not fit the shape. */
  readonly example?: unknown;
  readonly at: Position;
}

export interface Operation {
  /** As its source spells it. */
  readonly name: string;
  /** The client's method. */
  readonly method: string;
  readonly kind: 'read' | 'write' | 'stream';
  /** The fields of the method's first parameter. */
  readonly arguments: readonly Field[];
  readonly argumentsType: Code;
  /** What the method resolves to; for a stream, each item. */
  readonly result: Shape;
  readonly resultType: Code;
  /** OpenAPI only. */
  readonly http?: Http | undefined;
  /** The method's `.stream`, if it has one. */
  readonly stream?: Operation | undefined;
  readonly description?: string | undefined;
  readonly at: Position;
}

export interface Http {
  readonly method: string;
  /** Such as `/articles/{id}`. */
  readonly path: string;
  /** The path values that may hold slashes. */
  readonly spans: readonly string[];
  /** The declared successes. */
  readonly responses: readonly {
    readonly status: number;
    readonly format: 'empty' | 'json' | 'text' | 'binary' | 'events' | 'lines';
    /** Absent where the client reads the body whatever its media type. */
    readonly mediaType?: string | undefined;
  }[];
}

export interface Table {
  /** `note`, or `shop.note` outside PostgreSQL's `public`. */
  readonly name: string;
  readonly kind: 'table' | 'view' | 'virtual';
  /** The name under which its row type is exported, and that type. */
  readonly rowName: string;
  readonly rowType: Code;
  /** `key` is the row's property, and `name` the column's name in SQL. */
  readonly columns: readonly (Field & { readonly name: string })[];
  /** Names of columns. */
  readonly primaryKey: readonly string[];
  readonly description?: string | undefined;
  readonly at: Position;
}

/** A labelled statement, or a group of them, which the app calls as `db[group][method]`. */
export interface Statement {
  readonly group: string;
  readonly method: string;
  readonly kind: 'read' | 'write';
  readonly sql: readonly string[];
  readonly parameters: readonly Field[];
  /** The fields of a row. Empty if it gives no rows. */
  readonly columns: readonly Field[];
  /** Names of tables. */
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  readonly description?: string | undefined;
  readonly at: Position;
}

export interface Model {
  readonly name: string;
  readonly type: Code;
  /** Such as `bakery.Dessert`. */
  readonly from: string;
  /** The name of the table that it is stored in, if it is stored. */
  readonly table?: string | undefined;
}
