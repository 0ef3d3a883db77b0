import * as z from 'zod/mini';
import { names } from './model-config.js';
import { section } from './options.js';
import { withShorthand } from './with-shorthand.js';
import { writeKeys, type KeyConfig, type WriteConfig } from './write-config.js';

const POLICIES = [
  'network-first',
  'cache-first',
  'cache-and-network',
  'network-only',
  'cache-only',
] as const;

const STYLES = ['offset', 'page', 'cursor', 'url', 'link', 'item'] as const;

/** How a list comes in pages. Paths in the result are dotted, such as `desserts.info.next`. */
export interface PagingConfig {
  /** `link` follows the `Link` header, and `item` sends a field of the last item. */
  readonly by: (typeof STYLES)[number];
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
  /** The response header that has the next position, such as `X-Next-Cursor`. */
  readonly nextHeader?: string;
  /** The response header that has the count of all items, such as `X-Total-Count`. */
  readonly totalHeader?: string;
  /** For `item`: the field of an item that is the position. @defaultValue `id` */
  readonly from?: string;
  /** The number of the first page, when the caller gives none. @defaultValue 1 */
  readonly firstPage?: number;
}

/** How a read fetches only what has changed. */
export interface SyncConfig {
  /** The argument that takes the highest `from` seen so far. */
  readonly argument: string;
  /** The field of an item that says when it changed. */
  readonly from: string;
  /** The field of an item that is set when it stands for a deleted row. */
  readonly deleted?: string;
}

/** A read whose cached results a create puts its row into. A string is short for `read`. */
export interface JoinConfig {
  /** `list`, or `issues.list` in another repository. */
  readonly read: string;
  /** The read's argument that each column must equal, where it does not have the column's name. */
  readonly where?: Readonly<Record<string, string>>;
  /** Where in the list the row goes. @defaultValue `'end'` */
  readonly at?: 'start' | 'end';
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
  /** `true` works it out, and fails if there is more than one answer. */
  readonly paging?: true | PagingConfig;
  /** For a read of one row: the arguments that name it. `false` never serves it from its table. */
  readonly key?: KeyConfig | false;
  readonly sync?: SyncConfig;
  /** A subscription or event stream whose items are stored while the read is watched. */
  readonly live?:
    | string
    | {
        readonly remote: string;
        /** The read's argument behind each of the stream's that has none of its name. */
        readonly arguments?: Readonly<Record<string, string>>;
        /** Fetches the read again after each item, for what no item shows, such as a deletion. */
        readonly refreshes?: boolean;
      };
  /** For a create: the reads whose cached results show its row at once. */
  readonly joins?: string | JoinConfig | readonly (string | JoinConfig)[];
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
    | string
    | {
        readonly model: string;
        readonly where?: Readonly<Record<string, string>>;
        /** Arguments that leave no row out. A call with any other, beyond `where`, prunes nothing. */
        readonly ignores?: string | readonly string[];
      };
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

const header = z.string().check(z.regex(/^[\w-]+$/, "a header's name"));

const pagingOptions = section({
  by: z.enum(STYLES),
  argument: z.optional(z.string()),
  items: z.optional(z.string()),
  next: z.optional(z.string()),
  hasMore: z.optional(z.string()),
  total: z.optional(z.string()),
  nextHeader: z.optional(header),
  totalHeader: z.optional(header),
  from: z.optional(z.string()),
  firstPage: z.optional(z.int()),
});

const paging = z.union([pagingOptions, z.literal(true)], 'true, or an object with `by`');

const key = z.union(
  [names, paths, z.literal(false)],
  'an argument, one for each column of the key, or false',
);

const sync = section({ argument: z.string(), from: z.string(), deleted: z.optional(z.string()) });

const live = withShorthand(
  (remote) => ({ remote }),
  section({
    remote: z.string(),
    arguments: z._default(paths, {}),
    refreshes: z.optional(z.boolean()),
  }),
);

const join = withShorthand(
  (read) => ({ read }),
  section({
    read: z.string(),
    where: z._default(paths, {}),
    at: z.optional(z.enum(['start', 'end'])),
  }),
);

const joins = z.pipe(
  z.transform((value: unknown) => [value].flat()),
  z.array(join),
);

const query = withShorthand(
  (name) => ({ name }),
  section({ name: z.string(), parameters: z._default(paths, {}), single: z.optional(z.boolean()) }),
);

const prunes = withShorthand(
  (model) => ({ model }),
  section({ model: z.string(), where: z._default(paths, {}), ignores: z.optional(names) }),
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
    key: z.optional(key),
    sync: z.optional(sync),
    live: z.optional(live),
    joins: z.optional(joins),
    query: z.optional(query),
    prunes: z.optional(prunes),
    ...writeKeys,
  }),
);

export type PagingOptions = z.output<typeof pagingOptions>;
export type JoinOptions = z.output<typeof join>;
export type EntryOptions = z.output<typeof entrySchema>;
