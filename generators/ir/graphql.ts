import type { ApiIr, NamedShape, Operation, Shape } from './api.js';

/** With `futureProof`, what stands for an enum value or a type that the schema does not list. */
export const OTHER = '%other';

/** Before an abstract type's name, it names the object whose `__typename` is `OTHER`. */
export const OTHER_TYPE_PREFIX = '__Other';

/** In a `ResultType`, it sets the name of an enum apart from those of fragments and parts. */
export const SCHEMA_PREFIX = 'Schema.';

/** A GraphQL API: its IR, and what else its files are written from. */
export interface GraphqlApi {
  readonly ir: ApiIr;
  readonly schemaPaths: readonly string[];
  readonly documentPaths: readonly string[];
  /** The scalars, enums and inputs that the documents reach, sorted by name. */
  readonly usedTypes: readonly NamedShape[];
  /** Each comes after those that it spreads, and otherwise in order of name. */
  readonly fragments: readonly GraphqlFragment[];
  /** Sorted by name. */
  readonly operations: readonly GraphqlOperation[];
  readonly persistedQueries: boolean;
  /** With `typedDocuments`, the TypeScript that graphql-codegen's plugins wrote. */
  readonly typedDocuments?: string | undefined;
}

/** The text of one definition. In a watch it is the same object for as long as it holds. */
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
  readonly operation: Operation;
  readonly printed: PrintedDefinition;
  /** The text that the client sends, fragments included, and its SHA-256. */
  readonly request: { readonly text: string; readonly hash: string };
}
