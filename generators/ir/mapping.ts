import type { Shape } from './api.js';
import type { UserExport } from './source.js';

export type Primitive = string | number | boolean | null;

/** How one property of a mapper's result is made. */
export interface Assignment {
  readonly key: string;
  readonly value: AssignedValue;
  /** Leave the property out when its field is absent, or when it is null or absent. */
  readonly omitted?: 'absent' | 'nullish';
}

export type AssignedValue =
  | FieldValue
  | Constant
  /** Without arguments, the function takes the whole object. */
  | { readonly kind: 'call'; readonly map: UserExport; readonly arguments: readonly Argument[] }
  /** The mapper's second parameter holds it. */
  | { readonly kind: 'parent' };

export interface FieldValue {
  readonly kind: 'field';
  readonly path: readonly Step[];
  readonly conversion: Conversion;
  /** What a null or absent field gives, if not null. */
  readonly otherwise?: Constant | { readonly kind: 'throw' };
}

export interface Constant {
  readonly kind: 'constant';
  readonly value: unknown;
  readonly conversion: Conversion;
}

export interface Argument {
  readonly path: readonly Step[];
  /** Present for a scalar. Anything else must be what the function's parameter says. */
  readonly accepts?: Shape;
}

export interface Step {
  readonly key: string;
  readonly optional: boolean;
  readonly nullable: boolean;
}

/** Turns a value that is not null into another. `accepts` never holds a `ref`. */
export type Conversion =
  /** With `isDecimal`, text is made of a quantity, which may be rounded as an id may not. */
  | { readonly kind: ScalarConversion; readonly accepts: Shape; readonly isDecimal?: boolean }
  /** As it is; the compiler checks it against the target's type. */
  | { readonly kind: 'unchecked' }
  | { readonly kind: 'decode'; readonly adapter: UserExport; readonly accepts: Shape }
  | {
      readonly kind: 'lookup';
      readonly pairs: readonly (readonly [Primitive, Primitive])[];
      readonly accepts: Shape;
    }
  | { readonly kind: 'model'; readonly name: string }
  /** Asserts that `inner`'s result is of the target's branded type. */
  | { readonly kind: 'brand'; readonly inner: Conversion }
  | { readonly kind: 'list'; readonly item: Conversion; readonly nullableItems: boolean }
  | { readonly kind: 'object'; readonly assignments: readonly Assignment[] };

export type ScalarConversion =
  | 'same'
  | 'toString'
  | 'toNumber'
  | 'toInteger'
  | 'toBigint'
  | 'toDate'
  | 'toJson'
  | 'toJsonText'
  | 'dateToString'
  | 'dateToNumber'
  | 'booleanToNumber';
