/** One reason why a value may be NULL. It changes no type: the language server shows it. */
export type NullCause = Reason & {
  /** The view, or the table of a generated column, in whose definition the cause lies. */
  readonly within?: string;
};

type Reason =
  /** `start` is that of the join's node. */
  | { readonly kind: 'join'; readonly type: string; readonly start: number | undefined }
  | { readonly kind: 'column'; readonly table: string; readonly name: string }
  /** `call` may give NULL for any arguments, and `aggregate` gives it for no rows. */
  | { readonly kind: 'call' | 'aggregate'; readonly name: string }
  | { readonly kind: 'unknown'; readonly what: string }
  /** `ungrouped` is a bare column beside an aggregate, and `case` a CASE without ELSE. */
  | {
      readonly kind: 'literal' | 'parameter' | 'subquery' | 'case' | 'ungrouped' | 'grouping-sets';
    };

interface MaybeNull {
  readonly nullable: boolean;
  readonly nullCauses?: readonly NullCause[] | undefined;
}

/** The causes of those values that may be NULL, each once. */
export function causesOf(values: readonly MaybeNull[]): NullCause[] {
  return [...new Set(values.flatMap((value) => (value.nullable && value.nullCauses) || []))];
}
