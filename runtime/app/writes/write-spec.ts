import type { KeyPath } from '../../values/paths.js';
import type { JoinSpec } from '../cache/joins.js';
import type { EntrySpec, Mapper, RowsSpec } from '../spec.js';

/** For generated code: a repository entry that writes. */
export interface WriteSpec extends EntrySpec {
  /** Such as `POST /issues` or `mutation.addIssue`. It finds a queued write's entry after a rename. */
  readonly endpoint?: string;
  readonly accepts?: ArgumentNames;
  readonly refusedWhen?: readonly RefusalSign[];
  readonly invalidates?: readonly string[];
  readonly joins?: JoinSpec;
  readonly deletes?: RowsSpec & { readonly key: Mapper; readonly many?: boolean };
  /** Of several, the first is the write's own row. */
  readonly optimistic?: OptimisticSpec | readonly OptimisticSpec[];
}

/** The names of an operation's arguments, at each depth. Under `true`, anything goes. */
export type ArgumentNames = true | { readonly [key: string]: ArgumentNames };

/** A value by which a successful answer says no: `false`, anything but empty, or one of some texts. */
export interface RefusalSign {
  readonly path: KeyPath;
  readonly is: false | 'set' | readonly string[];
}

export type TemporaryKind = 'string' | 'number' | 'bigint';

export interface OptimisticSpec extends RowsSpec {
  readonly values: Mapper;
  /** For an edit that does not have the row's key: its values in one of the row's addresses. */
  readonly address?: Mapper;
  readonly creates?: boolean;
  /** The result holds the row, so an answer without it says no. */
  readonly returned?: boolean;
  /** For the first column of the key that is left open. */
  readonly temporaryKey?: TemporaryKind;
  /** For the other columns that the server assigns, by name. */
  readonly temporary?: Readonly<Record<string, TemporaryKind>>;
  /** The path to its own row, when the result has other rows of its model. */
  readonly result?: KeyPath;
  /** The argument behind each property that has just one. */
  readonly sources?: Readonly<Record<string, KeyPath>>;
  /** A list among the arguments. There is a row for each item, which `values` gets in its place. */
  readonly each?: KeyPath;
  /** For a property that refers to an earlier row of this write, that row's model and property. */
  readonly parents?: Readonly<Record<string, readonly [model: string, key: string]>>;
}

/** For generated code: arguments with one item in place of the list at a path. */
export type WithItem<Value, Path> = Path extends readonly [infer Key, ...infer Rest]
  ? { [Own in keyof NonNullable<Value> as Exclude<Own, Key>]: NonNullable<Value>[Own] } & {
      [Own in Key & keyof NonNullable<Value>]: WithItem<NonNullable<Value>[Own], Rest>;
    }
  : NonNullable<Value> extends readonly (infer Item)[]
    ? NonNullable<Item>
    : never;

export function optimisticOf({ optimistic = [] }: WriteSpec): readonly OptimisticSpec[] {
  return [optimistic].flat();
}
