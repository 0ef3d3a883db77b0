import type { Assignment } from './mapping.js';

/** What an entry that writes has beyond `EntryBase`. */
export interface Write {
  readonly offline: boolean;
  /** Operations, such as `bakery.GetDesserts`. */
  readonly invalidates: readonly string[];
  readonly deletes?: Deletion;
  /** The first is the write's own row. */
  readonly optimistic: readonly Optimistic[];
  readonly endpoint: string;
  /** For a queued write. */
  readonly accepts?: ArgumentNames;
  readonly refusedWhen?: readonly RefusalSign[];
}

/** The names of arguments, at each depth. Under `true`, anything goes. */
export type ArgumentNames = true | { readonly [key: string]: ArgumentNames };

/** A value by which a successful answer says no: `false`, anything but empty, or one of some texts. */
export interface RefusalSign {
  readonly path: readonly string[];
  readonly is: false | 'set' | readonly string[];
}

export type TemporaryKind = 'string' | 'number' | 'bigint';

/** A table or a column that a migration gave another name. */
export interface Rename {
  /** The migration's version. */
  readonly in: string;
  readonly table: string;
  readonly column?: string;
  readonly to: string;
}

export interface Deletion {
  readonly model: string;
  /** From the arguments. With `many`, the one property holds a list of keys. */
  readonly key: readonly Assignment[];
  readonly many: boolean;
}

export interface Optimistic {
  readonly model: string;
  /** From the arguments; the key's among them, unless it is temporary. */
  readonly values: readonly Assignment[];
  readonly given: readonly string[];
  readonly creates: boolean;
  /** The result holds the row, so an answer without it says no. */
  readonly returned: boolean;
  /** For an edit that names its row by an address and not by its key. From the arguments. */
  readonly address?: readonly Assignment[];
  /** The path of a list among the arguments, which gives a row for each item. */
  readonly each?: readonly string[];
  /** For each property that refers to an earlier row of the write, that row's model and property. */
  readonly parents?: Readonly<Record<string, readonly [model: string, key: string]>>;
  readonly temporaryKey?: TemporaryKind;
  /** The other columns that the server assigns, by name. */
  readonly temporary?: Readonly<Record<string, TemporaryKind>>;
  /** The path to its own row, when the result has other rows of its model. */
  readonly result?: readonly string[];
}
