import * as z from 'zod/mini';
import { names } from './model-config.js';
import { section } from './options.js';
import { withShorthand } from './with-shorthand.js';

/** The argument that holds a key; for a composite key, one for each column. */
export type KeyConfig = string | readonly string[] | Readonly<Record<string, string>>;

/** One method of a repository. A string is short for `remote`. */
export interface EntryConfig {
  /** An operation, such as `bakery.GetDesserts`. */
  readonly remote: string;
  /** The models that objects in its result become. @defaultValue all of them */
  readonly models?: readonly string[];
  /** It selects only some columns, of every model or of those named. */
  readonly partial?: boolean | readonly string[];
  /** The argument behind each `parent` column, where the result does not hold the parent. */
  readonly parent?: Readonly<Record<string, string>>;
  /** The row, or rows, that the write removes. */
  readonly deletes?: { readonly model: string; readonly key: KeyConfig };
}

const paths = z.record(z.string(), z.string());
const key = z.union([names, paths], 'an argument, or one for each column of the key');

export const entrySchema = withShorthand(
  (remote) => ({ remote }),
  section({
    remote: z.string(),
    models: z.optional(z.array(z.string())),
    partial: z.optional(z.union([z.boolean(), z.array(z.string())], 'true or a list of models')),
    parent: z._default(paths, {}),
    deletes: z.optional(section({ model: z.string(), key })),
  }),
);

export type EntryOptions = z.output<typeof entrySchema>;
export type KeyOptions = z.output<typeof key>;
