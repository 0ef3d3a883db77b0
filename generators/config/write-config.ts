import * as z from 'zod/mini';
import { fields, names, type FieldsConfig } from './model-config.js';
import { section } from './options.js';

/** The argument that holds a row's key or address; for several columns, one for each. */
export type KeyConfig = string | readonly string[] | Readonly<Record<string, string>>;

/** What an offline write does to a row before the server has answered. */
export interface OptimisticConfig {
  readonly model: string;
  /** Left out for a create, whose row gets a temporary key. */
  readonly key?: KeyConfig;
  /** The argument whose fields hold the new values. @defaultValue the arguments themselves */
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
  /** The row, or rows, that the write removes. */
  readonly deletes?: { readonly model: string; readonly key: KeyConfig };
  /** The reads that the write makes stale: `list`, or `reviews.list` in another repository. */
  readonly invalidates?: string | readonly string[];
  /** Queues the write in the outbox. */
  readonly offline?: boolean;
  readonly optimistic?: OptimisticConfig;
}

const key = z.union(
  [names, z.record(z.string(), z.string())],
  'an argument, or one for each column of the key',
);

const optimistic = section({
  model: z.string(),
  key: z.optional(key),
  values: z.optional(z.string()),
  fields,
  given: z.optional(names),
  result: z.optional(z.string()),
});

export const writeKeys = {
  deletes: z.optional(section({ model: z.string(), key })),
  invalidates: z.optional(names),
  offline: z.optional(z.boolean()),
  optimistic: z.optional(optimistic),
};

export type KeyOptions = z.output<typeof key>;
