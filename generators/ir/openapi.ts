import type { ApiIr, Field, NamedShape, ObjectShape, Operation, UnionShape } from './api.js';

/** An `ApiIr` with what only the OpenAPI emitter needs. Later stages may read it as an `ApiIr`. */
export interface OpenapiIr extends ApiIr {
  readonly protocol: 'openapi';
  /** The root document. */
  readonly source: string;
  readonly title?: string;
  readonly servers: readonly string[];
  /** Those that some operation uses, sorted by name. */
  readonly securitySchemes: readonly SecurityScheme[];
  readonly types: readonly NamedSchema[];
  readonly operations: readonly HttpOperation[];
}

export interface LoadedOpenapiApi {
  readonly ir: OpenapiIr;
  /** What openapi-typescript printed, which travels beside the IR as it is TypeScript text. */
  readonly pathTypes?: string;
}

export interface NamedSchema extends NamedShape {
  readonly exportedAs: string;
  readonly shape: Schema;
  readonly deprecated?: true;
  readonly example?: unknown;
}

/** The `Shape`s that a document can give. A union with no members has no values. */
export type Schema =
  | { readonly kind: 'boolean' | 'bigint' | 'unknown' | 'void' }
  /** An upload may be given as bytes too. */
  | { readonly kind: 'binary'; readonly upload?: true }
  | { readonly kind: 'string'; readonly checks?: Checks }
  | { readonly kind: 'number'; readonly integer: boolean; readonly checks?: Checks }
  | { readonly kind: 'enum'; readonly values: readonly (string | number | boolean)[] }
  | { readonly kind: 'nullable'; readonly inner: Schema }
  | { readonly kind: 'list'; readonly item: Schema; readonly checks?: Checks }
  | RefSchema
  | ObjectSchema
  | UnionSchema;

export interface RefSchema {
  readonly kind: 'ref';
  readonly name: string;
}

/** What a value must meet beyond its type. Bounds apply to the length of a string or a list. */
export interface Checks {
  readonly format?: string;
  readonly pattern?: string;
  readonly min?: number;
  readonly max?: number;
  readonly above?: number;
  readonly below?: number;
}

export interface ObjectSchema extends ObjectShape {
  /** All of them, inherited ones too. */
  readonly fields: readonly SchemaField[];
  readonly rest?: Schema;
  /** The named schemas that it was merged from. */
  readonly bases?: readonly RefSchema[];
}

export interface UnionSchema extends UnionShape {
  readonly members: readonly Schema[];
}

export interface SchemaField extends Field {
  readonly shape: Schema;
  readonly deprecated?: true;
  /** The default, as JSON. */
  readonly default?: string;
  readonly example?: unknown;
  /** The one direction that it travels in. */
  readonly only?: 'request' | 'response';
}

export interface HttpOperation extends Operation {
  readonly arguments: ObjectSchema;
  readonly result: Schema;
  readonly deprecated?: true;
  readonly route: Route;
  /** The declared failures. */
  readonly errors: readonly ErrorResponse[];
  readonly responseHeaders: readonly SchemaField[];
  /** The name of the type of `responseHeaders`, if there are any. */
  readonly headersType?: string;
  /** Arguments with a body that only another media type takes. The method accepts these too. */
  readonly otherArguments?: { readonly type: string; readonly shape: ObjectSchema };
  /** The same operation, asking for the events or lines that it may answer with in place of a body. */
  readonly stream?: HttpOperation;
}

export interface ErrorResponse {
  /** Such as `404`, `4XX` or `default`. */
  readonly status: string;
  readonly body: Schema;
}

/** How an operation travels. Whatever is absent has OpenAPI's default. */
export interface Route {
  readonly method: string;
  readonly path: string;
  /** By the group of arguments, then by the parameter's name. */
  readonly styles?: Readonly<Record<string, Readonly<Record<string, ParameterStyle>>>>;
  /** The path values whose slashes are kept. */
  readonly spans?: readonly string[];
  /** The one parameter that is the whole query. */
  readonly queryString?: { readonly name: string; readonly format: 'form' | 'json' | 'text' };
  readonly body?: RequestBody;
  readonly otherBodies?: readonly OtherBody[];
  readonly events?: EventRules;
  /** Absent when it is `application/json`. */
  readonly accept?: string;
  /** By status (`200`, `4XX` or `default`), and then by media type where there are several. */
  readonly responses: Readonly<Record<string, BodyFormat | Readonly<Record<string, BodyFormat>>>>;
  /** Any one of these sets of schemes will do. Absent when the whole document names none. */
  readonly security?: readonly (readonly string[])[];
}

export interface ParameterStyle {
  readonly style?: string;
  readonly explode?: boolean;
  readonly allowReserved?: boolean;
  /** The media type of a multipart field. */
  readonly type?: string;
}

export interface RequestBody {
  readonly format: 'json' | 'lines' | 'form' | 'multipart' | 'text' | 'binary';
  readonly type: string;
}

/** The runtime's types of the same names say what these mean, and what each format does. */
export interface OtherBody extends RequestBody {
  readonly holds: 'bytes' | 'text' | 'list' | 'files' | 'object';
  readonly keys?: readonly string[];
  readonly styles?: Readonly<Record<string, ParameterStyle>>;
}

export interface EventRules {
  readonly spreads?: true;
  readonly unwraps?: true;
  readonly formats?: Readonly<Record<string, BodyFormat>>;
}

export type BodyFormat =
  | 'empty'
  | 'json'
  | 'json-string'
  | 'json-any'
  | 'text'
  | 'binary'
  | 'base64'
  | 'base64-list'
  | 'any'
  | 'json-events'
  | 'text-events'
  | 'any-events'
  | 'json-lines';

export type SecurityScheme = { readonly scheme: string } & (
  | { readonly kind: 'bearer' | 'basic' }
  | { readonly kind: 'apiKey'; readonly in: 'header' | 'query' | 'cookie'; readonly name: string }
);

/** The fixed names that `apis/<name>/index.ts` exports, from the API's name in Pascal case. */
export function clientNames(
  stem: string,
): Record<'client' | 'options' | 'errors' | 'create' | 'isError', string> {
  const type = /^\p{N}/u.test(stem) ? `_${stem}` : stem;
  return {
    client: `${type}Client`,
    options: `${type}ClientOptions`,
    errors: `${type}Errors`,
    create: `create${stem}Client`,
    isError: `is${stem}Error`,
  };
}
