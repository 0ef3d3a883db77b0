import * as z from 'zod/mini';
import { builtInOrExport, globs, section, type Globs } from './options.js';
import { pullSource, type PullSource } from './pull-source.js';

/** A GraphQL API. */
export interface GraphqlApiConfig {
  /** The schema: SDL files, or introspection JSON. */
  readonly graphql: Globs;
  /**
   * Operations and fragments: GraphQL files, or scripts with `gql` and `graphql` tags.
   * @defaultValue `'queries/**\/*.{graphql,gql}'`
   */
  readonly documents?: Globs;
  /** What each custom scalar is: `'Date'`, `'bigint'`, `'Blob'`, a primitive, or `'./file.ts#adapter'`. */
  readonly scalars?: Readonly<Record<string, string>>;
  /** Gives enum values and union members that the schema does not list as `'%other'`, in the types too. */
  readonly futureProof?: boolean;
  /** Sends each operation's hash in place of its text, and writes a manifest of them. */
  readonly persistedQueries?: boolean;
  /** Also writes `typed-documents.ts` with graphql-codegen's plugins, for urql and Apollo Client. */
  readonly typedDocuments?: boolean;
  /** The endpoint that `tenon pull` introspects. */
  readonly pull?: PullSource;
}

const scalar = builtInOrExport([
  'Date',
  'bigint',
  'Blob',
  'string',
  'number',
  'boolean',
  'unknown',
]);

export const graphqlApiSchema = section({
  graphql: globs,
  documents: z.optional(globs),
  scalars: z._default(z.record(z.string(), scalar), {}),
  futureProof: z.optional(z.boolean()),
  persistedQueries: z.optional(z.boolean()),
  typedDocuments: z.optional(z.boolean()),
  pull: z.optional(pullSource),
});

export type GraphqlApiOptions = z.output<typeof graphqlApiSchema>;
