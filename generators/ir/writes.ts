import type { Assignment } from './mapping.js';

/** What an entry that writes has beyond `EntryBase`. */
export interface Write {
  readonly offline: boolean;
  /** Operations, such as `bakery.GetDesserts`. */
  readonly invalidates: readonly string[];
  readonly deletes?: Deletion;
  readonly optimistic?: Optimistic;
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
  readonly temporaryKey?: 'string' | 'number' | 'bigint';
  /** The path to its own row, when the result has other rows of its model. */
  readonly result?: readonly string[];
}
