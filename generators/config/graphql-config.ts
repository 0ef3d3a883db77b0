import * as z from 'zod/mini';
import { builtInOrExport, globs, section, type Globs } from './options.js';

/** A GraphQL API. */
export interface GraphqlApiConfig {
  /** The schema: SDL files, or introspection JSON. */
  readonly graphql: Globs;
  /** Operations and fragments. @defaultValue `'queries/**\/*.{graphql,gql}'` */
  readonly documents?: Globs;
  /** What each custom scalar is: `'Date'`, `'bigint'`, a primitive, or `'./file.ts#adapter'`. */
  readonly scalars?: Readonly<Record<string, string>>;
}

const scalar = builtInOrExport(['Date', 'bigint', 'string', 'number', 'boolean', 'unknown']);

export const graphqlApiSchema = section({
  graphql: globs,
  documents: z.optional(globs),
  scalars: z._default(z.record(z.string(), scalar), {}),
});

export type GraphqlApiOptions = z.output<typeof graphqlApiSchema>;
