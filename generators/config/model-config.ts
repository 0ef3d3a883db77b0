import * as z from 'zod/mini';
import { section, userExport, type ExportReference } from './options.js';
import { withShorthand } from './with-shorthand.js';

/** Plain data that a config can hold. */
export type Constant =
  string | number | boolean | null | readonly Constant[] | { readonly [key: string]: Constant };

/** Where one column or property gets its value. A string is short for `from`, or for `map`. */
export interface FieldConfig {
  /** A field, or a path such as `source.name`. With `map`, a list gives several arguments. */
  readonly from?: string | readonly string[];
  /** Your function. It takes the `from` values, or the whole object when there are none. */
  readonly map?: ExportReference;
  /** A constant. */
  readonly value?: Constant;
  /** Stands in when the field is null or absent. */
  readonly fallback?: Constant;
  /** Throws when the field is null or absent, though the schema allows that. */
  readonly required?: boolean;
  /** What each of the field's values becomes, such as `{ DARK: 'night' }`. */
  readonly values?: Readonly<Record<string, string | number | boolean | null>>;
  /**
   * The key of the enclosing model, such as `Dessert`, or one property, such as `Dessert.id`. With
   * `true` no result has it, and it comes from the call's arguments.
   */
  readonly parent?: string | true;
  /** No field feeds it, though one has its name. */
  readonly local?: boolean;
}

export type FieldsConfig = Readonly<Record<string, string | FieldConfig>>;

/** A type of your app, and the API type that it is made from. */
export interface ModelConfig {
  /**
   * An API's type, such as `bakery.Dessert`, or an unnamed object in a result, such as
   * `bakery.listDesserts().items`. Further ones become this model in results too.
   */
  readonly from: string | readonly string[];
  /** @defaultValue the table with the model's name */
  readonly table?: string;
  /** The columns that identify a row. @defaultValue the primary key, or a unique key */
  readonly key?: string | readonly string[];
  /** A type of your own, in place of a table. The model is then not stored as rows. */
  readonly type?: ExportReference;
  /** Sources for the columns or properties that have no field of their name. */
  readonly fields?: FieldsConfig;
  /** In results, a JSON column that holds a whole field has that field's type. */
  readonly typedJson?: boolean;
  /** Mappers back to input types, by function name: `{ toDessertInput: 'bakery.DessertInput' }`. */
  readonly inputs?: Readonly<
    Record<string, string | { readonly type: string; readonly fields?: FieldsConfig }>
  >;
}

export const names = z.pipe(
  z.union([z.string(), z.array(z.string()).check(z.minLength(1))], 'a name or a list of names'),
  z.transform((value): readonly string[] => (typeof value === 'string' ? [value] : value)),
);

export const constant = z.custom<Constant>(
  (value) => z.json().safeParse(value).success,
  'plain JSON data',
);
const primitive = z.union([z.string(), z.number(), z.boolean(), z.null()], 'a primitive value');

const field = withShorthand(
  (text) => (text.includes('#') ? { map: text } : { from: text }),
  section({
    from: z.optional(names),
    map: z.optional(userExport),
    value: z.optional(constant),
    fallback: z.optional(constant),
    required: z.optional(z.boolean()),
    values: z.optional(z.record(z.string(), primitive)),
    parent: z.optional(z.union([z.string(), z.literal(true)], 'a model, or true')),
    local: z.optional(z.boolean()),
  }),
);

export const fields = z._default(z.record(z.string(), field), {});

const input = withShorthand((type) => ({ type }), section({ type: z.string(), fields }));

export const modelSchema = section({
  from: names,
  table: z.optional(z.string()),
  key: z.optional(names),
  type: z.optional(userExport),
  fields,
  typedJson: z.optional(z.boolean()),
  inputs: z._default(z.record(z.string(), input), {}),
});

export type FieldOptions = z.output<typeof field>;
export type ModelOptions = z.output<typeof modelSchema>;
