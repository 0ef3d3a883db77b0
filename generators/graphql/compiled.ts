import type { GraphQLSchema } from 'graphql';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { Shape } from '../ir/api.js';
import type { GraphqlOperation, PrintedDefinition } from '../ir/graphql.js';
import type { LinkedDefinition } from './documents/link-definitions.js';
import type { FingerprintPart } from './fingerprint-v1/index.js';
import type { GeneratedNames } from './generated-names.js';
import type { SchemaShapes } from './schema/schema-shapes.js';

/** All that follows from one definition, the fragments that it reaches, and the schema. */
export interface Compiled extends LinkedDefinition {
  readonly names: GeneratedNames;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after an error in it or in a fragment that it reaches. */
  readonly output: CompiledOutput | undefined;
  readonly operation: GraphqlOperation | undefined;
}

export interface CompiledOutput {
  readonly shape: Shape;
  readonly printed: PrintedDefinition;
  /** The schema's types that its own types name. */
  readonly uses: readonly string[];
  readonly fingerprint: FingerprintPart;
}

/** What holds for as long as the schema and the config do. */
export interface CompilerState {
  readonly schema: GraphQLSchema;
  /** What types are made from: with `futureProof`, it has more possible types than `schema`. */
  readonly resultSchema: GraphQLSchema;
  readonly schemaShapes: SchemaShapes;
  readonly futureProof: boolean;
  /** The last round's results, by kind and name. */
  previous: ReadonlyMap<string, Compiled>;
}
