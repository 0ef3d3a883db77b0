import type { Adapter } from '../values/adapter.js';

/** For generated code: how to make a valid value of one type. */
export type Recipe =
  | 'boolean'
  | 'bigint'
  | 'Date'
  | 'Blob'
  /** A named type, which may hold itself. */
  | (() => Recipe)
  | { readonly oneOf: readonly unknown[] }
  /** `text` is a format, or `''`. The bounds are on its length. */
  | { readonly text: string; readonly min?: number; readonly max?: number }
  | { readonly integer: readonly [min: number, max: number] }
  | { readonly number: readonly [min: number, max: number] }
  | { readonly adapter: Adapter<unknown, unknown> }
  | { readonly orNull: Recipe }
  | { readonly list: Recipe; readonly min?: number; readonly max?: number }
  /** The first member nests the least. */
  | { readonly anyOf: readonly Recipe[] }
  | { readonly fields: Fields; readonly optional?: Fields }
  /** A list's later items come from `or`, so that they differ. */
  | { readonly example: unknown; readonly or: Recipe };

export type Fields = Readonly<Record<string, Recipe>>;

declare const types: unique symbol;

/** What is known of one operation. For a stream, `Result` is the list of its items. */
export interface Mock<Arguments = unknown, Result = unknown> {
  /** The name under which it is sent, and from which its data is seeded. */
  readonly name: string;
  readonly result: Recipe;
  readonly streams?: true;
  /** The method's `.stream`. */
  readonly stream?: Mock;
  readonly [types]?: [Arguments, Result];
}

export interface MockOptions {
  /** The same seed gives the same data, on every machine. @defaultValue 0 */
  readonly seed?: number | string | undefined;
}
