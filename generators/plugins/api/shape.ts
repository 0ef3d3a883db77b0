import type { Code } from '../../emit/printer/code.js';

/** The type of a value as the app sees it. Equal shapes are often one object. */
export type Shape =
  /** `binary` is a `Blob`, `upload` a `Blob` or bytes, and `bytes` a `Uint8Array`. */
  | { readonly kind: 'boolean' | 'bigint' | 'date' | 'binary' | 'upload' | 'bytes' }
  | { readonly kind: 'unknown' | 'void' }
  | { readonly kind: 'string'; readonly checks?: Checks }
  | { readonly kind: 'number'; readonly integer: boolean; readonly checks?: Checks }
  | { readonly kind: 'enum'; readonly values: readonly (string | number | boolean)[] }
  /** One of the user's types, with the adapter that makes it if there is one. */
  | { readonly kind: 'custom'; readonly type: Code; readonly adapter?: Code }
  | { readonly kind: 'nullable'; readonly inner: Shape }
  | { readonly kind: 'list'; readonly item: Shape; readonly checks?: Checks }
  /** Names one of its API's `types`. */
  | { readonly kind: 'ref'; readonly name: string }
  | {
      readonly kind: 'object';
      /** The GraphQL type that it is, or is a selection of. */
      readonly typeName?: string;
      readonly fields: readonly Field[];
      /** The values under any further keys. */
      readonly rest?: Shape;
    }
  | {
      readonly kind: 'union';
      /** The key whose value tells the members apart. */
      readonly discriminator?: string;
      /** With none, there is no such value. */
      readonly members: readonly Shape[];
    };

export interface Field {
  readonly key: string;
  readonly shape: Shape;
  /** The key may be absent. */
  readonly optional: boolean;
  readonly description?: string | undefined;
  /** As the description gives it, so it may not fit the shape. */
  readonly example?: unknown;
}

/** What a value must meet beyond its type. For a string or a list, the bounds are on its length. */
export interface Checks {
  readonly format?: string;
  readonly pattern?: string;
  readonly min?: number;
  readonly max?: number;
  /** Exclusive bounds. */
  readonly above?: number;
  readonly below?: number;
}
