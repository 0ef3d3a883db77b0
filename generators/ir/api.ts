import type { Position, UserExport } from './source.js';

/** One API, whatever described it. */
export interface ApiIr {
  /** Its key under `apis`. */
  readonly name: string;
  readonly protocol: 'graphql' | 'openapi';
  /** What `ref` shapes and a model's `from` can name. Sorted by name. */
  readonly types: readonly NamedShape[];
  readonly operations: readonly Operation[];
  /** What the server offers: the routes that `include` and `exclude` leave, or every root field. */
  readonly endpoints: readonly Endpoint[];
  /** Names of operations left out for an error, so that later stages don't report them as unknown. */
  readonly invalidOperations: readonly string[];
}

export interface NamedShape {
  /** As the schema spells it. */
  readonly name: string;
  readonly shape: Shape;
  /** The name under which `apis/<name>/index.ts` exports exactly this shape, if it does. */
  readonly exportedAs?: string;
  /** Marks a GraphQL root type, whose fields are endpoints and not an entity's. */
  readonly root?: 'query' | 'mutation' | 'subscription';
  readonly description?: string;
  readonly at: Position;
}

/** A route, or a root field of a GraphQL schema, whether or not an operation uses it. */
export interface Endpoint {
  /** `GET /issues/{index}` with the document's own path, or `query.issues`. */
  readonly route: string;
  readonly kind: Operation['kind'];
  /** A route's are grouped as its method takes them. A root field's are its own arguments. */
  readonly arguments: ObjectShape;
  /** For a root field, its type in the schema, with nothing selected. */
  readonly result: Shape;
  /** The headers that a success declares. A `key` is in lower case, and a `name` as it is written. */
  readonly responseHeaders: readonly Field[];
  /** The names of the operations that call it. */
  readonly operations: readonly string[];
  readonly description?: string;
  readonly at: Position;
}

export interface Operation {
  /** As the source spells it; a repository entry names it so. */
  readonly name: string;
  /** The client's method. It takes the arguments (optional if all of them are), then call options. */
  readonly method: string;
  readonly kind: 'read' | 'write' | 'stream';
  /** `GET /issues/{index}`, or for GraphQL its root fields, as `query.issues`. */
  readonly endpoint: string;
  /** The method's first parameter. */
  readonly arguments: ObjectShape;
  /** What the method resolves to; for a stream, each item. */
  readonly result: Shape;
  /** The names under which `apis/<name>/index.ts` exports the two types. */
  readonly argumentsType: string;
  readonly resultType: string;
  /** Changes whenever the request or the result's shape does, and not with spacing or comments. */
  readonly fingerprint: string;
  readonly description?: string;
  readonly at: Position;
}

/** A value as the client's caller sees it: after scalars are converted. */
export type Shape =
  | { readonly kind: 'string' | 'boolean' | 'bigint' | 'date' | 'binary' | 'unknown' | 'void' }
  | { readonly kind: 'number'; readonly integer: boolean }
  | { readonly kind: 'enum'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'custom'; readonly adapter: UserExport }
  | { readonly kind: 'nullable'; readonly inner: Shape }
  | { readonly kind: 'list'; readonly item: Shape }
  | { readonly kind: 'ref'; readonly name: string }
  | ObjectShape
  | UnionShape;

export interface ObjectShape {
  readonly kind: 'object';
  /** The schema type that this object is, or is a selection of. */
  readonly typeName?: string;
  readonly fields: readonly Field[];
  /** The values under any further keys. */
  readonly rest?: Shape;
}

export interface UnionShape {
  readonly kind: 'union';
  /** The key whose one-value `enum` tells the members apart, such as `__typename`. */
  readonly discriminator?: string;
  readonly members: readonly Shape[];
}

export interface Field {
  /** The key in the value: the alias, where there is one. */
  readonly key: string;
  /** The field's name in the schema. */
  readonly name: string;
  readonly shape: Shape;
  /** The key may be absent. */
  readonly optional: boolean;
  /** What a selection passes to it, sorted and without defaults, such as `currency: EUR`. */
  readonly arguments?: { readonly text: string; readonly hasVariables: boolean };
  readonly description?: string;
  readonly at: Position;
}
