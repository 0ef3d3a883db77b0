import type { EntrySpec, Mapper, RowsSpec } from '../spec.js';

/** For generated code: a repository entry that writes. */
export interface WriteSpec extends EntrySpec {
  readonly invalidates?: readonly string[];
  readonly deletes?: RowsSpec & { readonly key: Mapper; readonly many?: boolean };
  readonly optimistic?: RowsSpec & {
    readonly values: Mapper;
    readonly creates?: boolean;
    /** The result holds the row, so an answer without it says no. */
    readonly returned?: boolean;
    readonly temporaryKey?: 'string' | 'number' | 'bigint';
    /** The path to its own row, when the result has other rows of its model. */
    readonly result?: readonly string[];
  };
}
