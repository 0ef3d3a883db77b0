import * as z from 'zod/mini';
import { fields, names, type FieldsConfig } from './model-config.js';
import { section } from './options.js';

/** The argument that holds a row's key or address; for several columns, one for each. */
export type KeyConfig = string | readonly string[] | Readonly<Record<string, string>>;

/** What an offline write does to a row before the server has answered. */
export interface OptimisticConfig {
  /** Without it, Tenon works out the model, and `key` and `values` too. */
  readonly model?: string;
  /** Left out for a create, whose row gets a temporary key. */
  readonly key?: KeyConfig;
  /** The argument whose fields hold the new values; a list gives a row for each item. @defaultValue the arguments themselves */
  readonly values?: string;
  /** Sources among the arguments for columns that have no field of their name. */
  readonly fields?: FieldsConfig;
  /** Columns that no argument feeds, which the caller passes as `{ values }`. */
  readonly given?: string | readonly string[];
  /** When the result has the model in several places, the path to the write's own row. */
  readonly result?: string;
}

/** The options of an entry that writes. */
export interface WriteConfig {
  /** The row, or rows, that the write removes. With `true`, Tenon works them out. */
  readonly deletes?: true | { readonly model: string; readonly key?: KeyConfig };
  /** The reads that the write makes stale: `list`, or `reviews.list` in another repository. */
  readonly invalidates?: string | readonly string[];
  /** Queues the write in the outbox. */
  readonly offline?: boolean;
  /** What a queued write does at once: to one row, or to several. With `true`, Tenon works it out. */
  readonly optimistic?: true | OptimisticConfig | readonly OptimisticConfig[];
  /**
   * The field by which a successful answer says no: `'rename.problems'` when it is not empty, or
   * `'!rename.saved'` when it is false. @defaultValue `userErrors`, `success: false` and the like
   */
  readonly refusedWhen?: false | string | readonly string[];
}

const key = z.union(
  [names, z.record(z.string(), z.string())],
  'an argument, or one for each column of the key',
);

const optimistic = section({
  model: z.optional(z.string()),
  key: z.optional(key),
  values: z.optional(z.string()),
  fields,
  given: z.optional(names),
  result: z.optional(z.string()),
});

/** `true` is a section that names nothing, and so leaves all to be worked out. */
function orTrue<Section extends z.ZodMiniType>(schema: Section): z.ZodMiniType<z.output<Section>> {
  const expanded = z.transform((value: unknown): unknown => (value === true ? {} : value));
  return z.pipe(expanded, schema as z.ZodMiniType<z.output<Section>>);
}

const changes = z.pipe(
  z.union([optimistic, z.array(optimistic)], 'true, an object or a list of them'),
  z.transform((given) => [given].flat()),
);

export const writeKeys = {
  deletes: z.optional(orTrue(section({ model: z.optional(z.string()), key: z.optional(key) }))),
  invalidates: z.optional(names),
  offline: z.optional(z.boolean()),
  optimistic: z.optional(orTrue(changes)),
  refusedWhen: z.optional(z.union([z.literal(false), names], 'false, a path or a list of paths')),
};

export type OptimisticOptions = z.output<typeof optimistic>;
export type KeyOptions = z.output<typeof key>;
