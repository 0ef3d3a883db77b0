import type { ApiIr, NamedShape, Operation, Shape } from './api.js';
import type { KeptResults } from './kept-results.js';

/** With `futureProof`, what stands for an enum value or a type that the schema does not list. */
export const OTHER = '%other';

/** Before an abstract type's name, it names the object whose `__typename` is `OTHER`. */
export const OTHER_TYPE_PREFIX = '__Other';

/** In a `ResultType`, it sets the name of an enum apart from those of fragments and parts. */
export const SCHEMA_PREFIX = 'Schema.';

/** A GraphQL API: its IR, and what else its files are written from. */
export interface GraphqlApi {
  readonly name: string;
  /** It is worked out when it is first read, as only models, repositories and plugins need it. */
  readonly ir: ApiIr;
  readonly schemaPaths: readonly string[];
  readonly documentPaths: readonly string[];
  /** The scalars, enums and inputs that the documents reach, sorted by name. */
  readonly usedTypes: readonly NamedShape[];
  /** Each comes after those that it spreads, and otherwise in order of name. */
  readonly fragments: readonly Keyed<GraphqlFragment>[];
  /** Sorted by name. */
  readonly operations: readonly Keyed<GraphqlOperation>[];
  readonly persistedQueries: boolean;
  /** With `typedDocuments`, the TypeScript that graphql-codegen's plugins wrote. */
  readonly typedDocuments?: string | undefined;
  /** Holds for this schema and these options. */
  readonly kept: KeptResults;
}

/** A definition that need not be read if what is made from it is kept under its `key`. */
export interface Keyed<Definition> {
  readonly key: string;
  readonly read: () => Definition;
}

/** The text of one definition. */
export interface PrintedDefinition {
  readonly documentName: string;
  /** The definition alone, without the fragments that it spreads. No string in it spans lines. */
  readonly document: string;
  /** The `documentName` of each fragment that it spreads itself. */
  readonly spreads: readonly string[];
  readonly resultType: ResultType;
}

/** A result as its type is written. A `ref` names one of `parts`, a fragment's type or `Schema.Enum`. */
export interface ResultType {
  readonly root: Shape;
  readonly parts: readonly { readonly name: string; readonly shape: Shape }[];
}

export interface GraphqlFragment {
  readonly typeName: string;
  readonly shape: Shape;
  readonly description?: string;
  readonly printed: PrintedDefinition;
}

export interface GraphqlOperation {
  readonly operation: Omit<Operation, 'fingerprint'>;
  readonly printed: PrintedDefinition;
  /** Only with `persistedQueries`. */
  readonly request: GraphqlRequest | undefined;
}

/** The text that the client sends, fragments included, and its SHA-256. */
export interface GraphqlRequest {
  readonly text: string;
  readonly hash: string;
}
