import * as z from 'zod/mini';
import { section } from './options.js';
import { withShorthand } from './with-shorthand.js';
import { writeKeys, type WriteConfig } from './write-config.js';

const POLICIES = [
  'network-first',
  'cache-first',
  'cache-and-network',
  'network-only',
  'cache-only',
] as const;

/** How a list comes in pages. Paths in the result are dotted, such as `desserts.info.next`. */
export interface PagingConfig {
  readonly by: 'offset' | 'page' | 'cursor' | 'url';
  /** The argument that takes the position. @defaultValue `offset`, `page`, `after` or the like */
  readonly argument?: string;
  /** The list in the result. @defaultValue its only list */
  readonly items?: string;
  /** The next position in the result; null on the last page. */
  readonly next?: string;
  /** A boolean in the result that says whether pages follow. */
  readonly hasMore?: string;
  /** The count of all items in the result. */
  readonly total?: string;
  /** The number of the first page, when the caller gives none. @defaultValue 1 */
  readonly firstPage?: number;
}

/** One method of a repository. A string is short for `remote`. */
export interface EntryConfig extends WriteConfig {
  /** An operation, such as `bakery.GetDesserts`. */
  readonly remote: string;
  /** Whether it reads or writes. @defaultValue what the operation does */
  readonly kind?: 'read' | 'write';
  /** The models that objects in its result become. @defaultValue all of them */
  readonly models?: readonly string[];
  /** It selects only some columns, of every model or of those named. */
  readonly partial?: boolean | readonly string[];
  /** The argument behind each `parent` column, where the result does not hold the parent. */
  readonly parent?: Readonly<Record<string, string>>;
  /** @defaultValue `'network-first'` */
  readonly policy?: (typeof POLICIES)[number];
  /** How long a result stays fresh: milliseconds, or `'30s'`, `'5m'`, `'1h'`, `'7d'`. */
  readonly maxAge?: string | number;
  readonly paging?: PagingConfig;
  /** A named SQL query, such as `dessertQueries.selectAll`, that gives the data. */
  readonly query?:
    | string
    | {
        readonly name: string;
        /** The argument behind each parameter that has none of its name. */
        readonly parameters?: Readonly<Record<string, string>>;
        /** Gives one row or null, in place of a list. */
        readonly single?: boolean;
      };
  /** The answer holds every row of this model that matches `where`, so the others are deleted. */
  readonly prunes?:
    string | { readonly model: string; readonly where?: Readonly<Record<string, string>> };
}

const paths = z.record(z.string(), z.string());

const AGE = "a number of milliseconds, or an age such as '30s', '5m', '1h' or '7d'";
const age = z.union(
  [
    z.number().check(z.nonnegative(AGE)),
    z.string().check(z.regex(/^\d+(\.\d+)?(ms|[smhdw])$/, AGE)),
  ],
  AGE,
);

const paging = section({
  by: z.enum(['offset', 'page', 'cursor', 'url']),
  argument: z.optional(z.string()),
  items: z.optional(z.string()),
  next: z.optional(z.string()),
  hasMore: z.optional(z.string()),
  total: z.optional(z.string()),
  firstPage: z.optional(z.int()),
});

const query = withShorthand(
  (name) => ({ name }),
  section({ name: z.string(), parameters: z._default(paths, {}), single: z.optional(z.boolean()) }),
);

const prunes = withShorthand(
  (model) => ({ model }),
  section({ model: z.string(), where: z._default(paths, {}) }),
);

export const entrySchema = withShorthand(
  (remote) => ({ remote }),
  section({
    remote: z.string(),
    kind: z.optional(z.enum(['read', 'write'])),
    models: z.optional(z.array(z.string())),
    partial: z.optional(z.union([z.boolean(), z.array(z.string())], 'true or a list of models')),
    parent: z._default(paths, {}),
    policy: z.optional(z.enum(POLICIES)),
    maxAge: z.optional(age),
    paging: z.optional(paging),
    query: z.optional(query),
    prunes: z.optional(prunes),
    ...writeKeys,
  }),
);

export type EntryOptions = z.output<typeof entrySchema>;
