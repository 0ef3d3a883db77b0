import type { Shape } from './api.js';
import type { ForeignKey, Table } from './database.js';
import type { Assignment, Primitive } from './mapping.js';
import type {
  ItemField,
  JoinedRows,
  Joins,
  LocalQuery,
  Lookup,
  Paging,
  Path,
  Pruning,
} from './reads.js';
import type { ConfigPlace, UserExport } from './source.js';
import type { Rename, Write } from './writes.js';

/** What joins the APIs to the database. Everything in it has been checked to fit. */
export interface AppIr {
  readonly apis: readonly string[];
  readonly hasDatabase: boolean;
  readonly models: readonly Model[];
  /** The tables that repositories store rows in, and those that refer to them; parents first. */
  readonly tables: readonly AppTable[];
  readonly renames: readonly Rename[];
  readonly repositories: readonly Repository[];
  /** Each one's default. */
  readonly preferences: Readonly<Record<string, unknown>>;
}

export interface Model {
  readonly name: string;
  /** Such as `bakery.Dessert`. */
  readonly from: string;
  readonly target: { readonly table: Table } | { readonly type: UserExport };
  readonly assignments: readonly Assignment[];
  /** The keys of the columns that nothing feeds. */
  readonly local: readonly string[];
  /** The keys of the columns that identify a row; empty when it is not stored. */
  readonly key: readonly string[];
  readonly inputs: readonly InputMapper[];
  readonly description?: string;
  readonly at: ConfigPlace;
}

/** A mapper from a model back to an API's input type. */
export interface InputMapper {
  readonly name: string;
  readonly api: string;
  readonly typeName: string;
  /** Absent when the API exports no such type, as when no operation takes it. */
  readonly exportedAs?: string;
  readonly assignments: readonly Assignment[];
  readonly at: ConfigPlace;
}

export interface AppTable {
  readonly table: Table;
  /** Column names that identify a row; empty when none do. */
  readonly key: readonly string[];
  /** The other UNIQUE sets of columns that the API feeds in full. */
  readonly addresses: readonly (readonly string[])[];
  /** The names of the columns that some model feeds; empty when no model is stored here. */
  readonly fed: readonly string[];
  readonly references: readonly Reference[];
}

/** A foreign key. One that the database does not enforce has no `onDelete`. */
export type Reference = Omit<ForeignKey, 'onDelete'> &
  Partial<Pick<ForeignKey, 'onDelete'>> & {
    /** Results may show the row that it refers to, as a related object. */
    readonly isFollowed?: boolean;
  };

export interface Repository {
  readonly name: string;
  readonly entries: readonly Entry[];
  readonly at: ConfigPlace;
}

export type Entry = ReadEntry | WriteEntry;

export interface EntryBase {
  readonly name: string;
  readonly api: string;
  readonly operation: string;
  readonly method: string;
  readonly argumentsType: string;
  readonly resultType: string;
  readonly needsArguments: boolean;
  readonly arguments: Tree;
  readonly result: Tree;
  /** What `part` nodes of both trees name. */
  readonly parts: readonly { readonly name: string; readonly tree: Tree }[];
  /** From the arguments: the `parent` columns whose parent is not in the result. */
  readonly parent: readonly Assignment[];
  /** Changes whenever a stored result could no longer be read as this entry's. */
  readonly version: string;
  readonly description?: string;
}

export interface ReadEntry extends EntryBase {
  readonly kind: 'read';
  readonly policy?: string;
  readonly maxAge?: string | number;
  readonly paging?: Paging;
  readonly query?: LocalQuery;
  readonly prunes?: Pruning;
  readonly lookup?: Lookup;
  /** Its data when it lists the children of a row that the server has not created yet. */
  readonly empty?: unknown;
  readonly sync?: Sync;
  readonly live?: Live;
  readonly joined?: JoinedRows;
}

export interface Sync extends ItemField {
  readonly argument: Path;
  readonly items: Path;
  readonly table: string;
  /** The field that marks a tombstone, and a tree that reads nothing of an item but its key. */
  readonly deleted?: { readonly from: Path; readonly key: Tree };
  /** The dotted paths of the arguments that are no filter. */
  readonly unfiltered: readonly string[];
}

export interface Live {
  /** Its `result` is one item. */
  readonly stream: ReadEntry;
  /** For each of the stream's arguments, its path and that of the read's argument which feeds it. */
  readonly takes: readonly (readonly [own: Path, read: Path])[];
  readonly hasEventIds: boolean;
  readonly refreshes: boolean;
}

export interface WriteEntry extends EntryBase, Write {
  readonly kind: 'write';
  readonly joins?: Joins;
}

/** An operation's arguments or result, with what must happen to each part of it. */
export type Tree =
  /** Holds no model and no adapter's value. Its `ref`s are names that the API exports. */
  | { readonly kind: 'plain'; readonly shape: Shape }
  | { readonly kind: 'custom'; readonly adapter: UserExport }
  | { readonly kind: 'nullable'; readonly inner: Tree }
  | { readonly kind: 'list'; readonly item: Tree }
  | { readonly kind: 'object'; readonly fields: readonly TreeField[]; readonly rest?: Tree }
  | { readonly kind: 'union'; readonly members: readonly UnionMember[] }
  | { readonly kind: 'part'; readonly name: string }
  | ModelTree;

export interface TreeField {
  readonly key: string;
  readonly optional: boolean;
  readonly tree: Tree;
  readonly description?: string;
}

export interface UnionMember {
  /** A value is this member if it is a list, or else has these keys, with these values if any. */
  readonly when: 'list' | Readonly<Record<string, readonly Primitive[]>>;
  readonly tree: Tree;
}

export interface ModelTree {
  readonly kind: 'model';
  readonly model: string;
  /** Present when the model's own mapper does not fit this selection. */
  readonly assignments?: readonly Assignment[];
  /** For a partial selection, the keys that are sure to be there. */
  readonly selected?: readonly string[];
  /** For each `parent` column's key, the enclosing model and its property. */
  readonly parents: Readonly<Record<string, readonly [model: string, key: string]>>;
  /** What else was selected. */
  readonly extras: readonly TreeField[];
  /** Its JSON columns, each with the type of the field that it holds. */
  readonly typedJson?: readonly TreeField[];
  /** Fields that hold rows but are no extras: each fills the model's property `as`, if any. */
  readonly nested: readonly (TreeField & { readonly as?: string })[];
  /** The extras that are the row to which some of its columns refer. */
  readonly related?: Readonly<
    Record<
      string,
      readonly [table: string, columns: readonly string[], references: readonly string[]]
    >
  >;
  /** The lists that have every row which joins it to their items, and how those rows name it. */
  readonly joinRows?: readonly (readonly [
    field: string,
    table: string,
    parents: Readonly<Record<string, string>>,
  ])[];
  /** The object's type, where only the compiler can tell whether the mapper takes it. */
  readonly checkedAs?: Tree;
  /** For a model that is not stored: where adapters' values are in the object. */
  readonly source?: Tree;
}
