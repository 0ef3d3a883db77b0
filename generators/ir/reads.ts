import type { Assignment } from './mapping.js';

/** A path of keys, in an operation's arguments or in its result. */
export type Path = readonly string[];

export interface Paging {
  readonly by: 'offset' | 'page' | 'cursor' | 'url';
  readonly argument?: Path;
  readonly items: Path;
  /** Lists that run alongside `items`, as a connection's `nodes` do beside its `edges`. */
  readonly alongside?: Path;
  readonly next?: Path;
  readonly hasMore?: Path;
  readonly total?: Path;
  readonly firstPage?: number;
  /** The config gives no `firstPage`, and the description says that it is 0. */
  readonly isFromZero?: boolean;
  /** For `url`: the query parameters that the operation declares, and how to parse each. */
  readonly parameters?: Readonly<Record<string, 'string' | 'number'>>;
  /** The path from an item to its row, or to its object with an `id`; false when it has neither. */
  readonly identity: Path | false;
  readonly headers?: PagingHeaders;
  /** The cursor is this field of the last item. */
  readonly lastItem?: ItemField;
}

export interface PagingHeaders {
  readonly next?: string;
  readonly total?: string;
  readonly link?: boolean;
  /** The next position is a number. */
  readonly isNumber?: boolean;
}

/** A field of each item whose value goes into an argument. */
export interface ItemField {
  readonly from: Path;
  /** The argument's type, where it is not the field's. */
  readonly as?: 'string' | 'number' | 'bigint' | 'date';
}

export interface Pruning {
  readonly model: string;
  /** From the arguments. */
  readonly where: readonly Assignment[];
  /** The dotted paths of the arguments that are no filter. */
  readonly unfiltered: readonly string[];
  /** An argument chooses the list, and `where` has no column for it. */
  readonly isScoped: boolean;
}

export interface LocalQuery {
  readonly file: string;
  readonly method: string;
  /** From the arguments; absent when the query takes no parameters. */
  readonly parameters?: readonly Assignment[];
  readonly single: boolean;
}

/** How a read of one row finds it in its table. */
export interface Lookup {
  readonly table: string;
  /** The names of the columns of a key or an address. */
  readonly by: readonly string[];
  /** From the arguments: those columns, and any others that must match. */
  readonly where: readonly Assignment[];
  /** The dotted paths of the arguments that do not change which row it is, or what it holds. */
  readonly knows: readonly string[];
  /** An argument names a parent that the row does not record. */
  readonly isLoose?: boolean;
  readonly at: Path;
  /** Absent when the operation selects more than the tables hold. */
  readonly outline?: Outline;
}

/** How to make a value of a result's type from a row alone. */
export type Outline =
  | { readonly value: unknown }
  | { readonly whenNew: unknown }
  | { readonly fields: Readonly<Record<string, Outline>> }
  | RowOutline;

export interface RowOutline {
  readonly table: string;
  readonly selected?: readonly string[];
  /** Keys that another read leaves null. */
  readonly unsure?: readonly string[];
  /** Another read leaves a column at its default, which cannot be told from the server's value. */
  readonly isNewOnly?: boolean;
  readonly extras?: Readonly<Record<string, Outline>>;
  /** For a related row: the column of the enclosing row that holds its key. */
  readonly via?: string;
  /** In place of `via`: the enclosing row's columns, and the key or address that they refer to. */
  readonly link?: readonly [columns: readonly string[], references: readonly string[]];
  readonly nullable?: boolean;
  readonly optional?: boolean;
}

/** How the rows of creates are put into a read's results. */
export interface JoinedRows {
  readonly table: string;
  readonly lists: readonly { readonly items: Path; readonly row: Path; readonly item: Outline }[];
  /** By the row's key: the argument, or the place in the data, that it must equal. */
  readonly where?: Readonly<Record<string, Path>>;
  readonly within?: Readonly<Record<string, Path>>;
  readonly at?: 'start' | 'end';
}

/** The reads whose results a create's row joins. */
export interface Joins {
  readonly table: string;
  readonly operations: readonly string[];
}
