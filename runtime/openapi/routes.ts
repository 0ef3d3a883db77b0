import type { Credential } from '../transport/request.js';

/** All that a generated client knows of its API. */
export interface OpenapiRoutes<Client = Record<string, unknown>> {
  readonly operations: { readonly [Method in keyof Client]: Route };
  /** By the name of each security scheme. */
  readonly schemes?: Readonly<Record<string, Credential>>;
  /** By the name of each type that a plan refers to. */
  readonly integers?: Readonly<Record<string, IntegerPlan>>;
}

/** How one operation travels. Whatever is absent has OpenAPI's default. */
export interface Route {
  readonly method: string;
  readonly path: string;
  /** By the group of arguments, then by the parameter's name. */
  readonly styles?: Readonly<Record<string, Styles>>;
  /** The path values whose slashes are kept. */
  readonly spans?: readonly string[];
  /** The one parameter that is the whole query. A form's fields have `styles.querystring`. */
  readonly queryString?: { readonly name: string; readonly format: 'form' | 'json' | 'text' };
  readonly body?: RequestBody;
  /** Used in place of `body` when the value is of their kind. */
  readonly otherBodies?: readonly OtherBody[];
  /** @defaultValue `'application/json'` */
  readonly accept?: string;
  /** By status (`200`, `4XX` or `default`), and then by media type where there are several. */
  readonly responses: Readonly<Record<string, BodyFormat | Readonly<Record<string, BodyFormat>>>>;
  /** Any one of these sets of schemes will do. */
  readonly security?: readonly (readonly string[])[];
  /** For the result, or for each event's data. */
  readonly integers?: IntegerPlan;
  /** For error bodies, by their key in `responses`. */
  readonly errorIntegers?: Readonly<Record<string, IntegerPlan>>;
  readonly events?: EventRules;
  /** The same operation, asking for events or lines in place of a body. */
  readonly stream?: Route;
}

export interface RequestBody {
  readonly format: 'json' | 'lines' | 'form' | 'multipart' | 'text' | 'binary';
  readonly type: string;
}

export interface OtherBody extends RequestBody {
  /** `files` is an object with bytes somewhere in it, and `object` one without. */
  readonly holds: 'bytes' | 'text' | 'list' | 'files' | 'object';
  /** The value may have no keys but these. */
  readonly keys?: readonly string[];
  readonly styles?: Styles;
}

/** What a description says of an event stream, beyond the type of its data. */
export interface EventRules {
  /** The stream is declared as a list, so an event that holds a list holds several items. */
  readonly spreads?: boolean;
  /** The schema is of whole events, which a server may also send as the data of unnamed ones. */
  readonly unwraps?: boolean;
  /** By the event's name, where they differ from the route's. */
  readonly formats?: Readonly<Record<string, BodyFormat>>;
}

export type Styles = Readonly<Record<string, Style>>;

export interface Style {
  readonly style?: string;
  readonly explode?: boolean;
  readonly allowReserved?: boolean;
  /** The media type of a multipart field. */
  readonly type?: string;
}

/** What a body is declared as. The media type that it comes with also has a say. */
export type BodyFormat =
  /** None is described. One that comes all the same is read as `any`. */
  | 'empty'
  | 'json'
  /** A string in JSON, which many frameworks send without its quotes. */
  | 'json-string'
  /** JSON with no schema, which is also what frameworks declare when they know nothing. */
  | 'json-any'
  | 'text'
  | 'binary'
  /** Bytes that the schema gives as a `byte` string, or as a list of those. */
  | 'base64'
  | 'base64-list'
  /** Whatever its media type says. */
  | 'any'
  | 'json-events'
  | 'text-events'
  /** The data is JSON if it parses, and otherwise text. */
  | 'any-events'
  | 'json-lines';

/**
 * Where a JSON value holds integers that a `number` could round: `'integer'` or `'bigint'` for the
 * value itself, `'any'` for a value of no known type, any other text for the plan of that type, and an object for its keys.
 */
export type IntegerPlan =
  | string
  | { readonly [key: string]: IntegerPlan }
  | readonly ['items', IntegerPlan]
  /** The values under all keys but the listed ones. */
  | readonly ['values', IntegerPlan, ...string[]]
  | readonly ['all', readonly IntegerPlan[]]
  /** The plan of the first member of a union whose signs the value bears. */
  | readonly ['first', readonly (readonly [Signs, IntegerPlan])[]];

/** What marks a member of a union: keys that it has, each with any value or with one of some. */
export type Signs = Readonly<Record<string, true | readonly (string | number | boolean)[]>>;

/** A method's first parameter. */
export interface Arguments {
  readonly path?: Values;
  readonly query?: Values;
  readonly headers?: Values;
  readonly cookies?: Values;
  readonly body?: unknown;
}

export type Values = Readonly<Record<string, unknown>>;

/** Reads a table whose keys come from outside, where `constructor` is a key like any other. */
export function own<Value>(
  table: Readonly<Record<string, Value>> | undefined,
  key: string,
): Value | undefined {
  return table !== undefined && Object.hasOwn(table, key) ? table[key] : undefined;
}
