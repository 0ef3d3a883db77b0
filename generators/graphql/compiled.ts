import type { ExecutableDefinitionNode, GraphQLCompositeType, GraphQLSchema } from 'graphql';
import type { Diagnostic } from '../diagnostics/diagnostic.js';
import type { PrintedDefinition } from '../ir/graphql.js';
import type { LinkedDefinition } from './documents/link-definitions.js';
import type { SelectionShape } from './documents/selection-shapes.js';
import type { GeneratedNames } from './generated-names.js';
import type { SchemaShapes } from './schema/schema-shapes.js';

/** All that follows from one definition, the fragments that it reaches, and the schema. */
export interface Compiled extends LinkedDefinition {
  readonly names: GeneratedNames;
  readonly diagnostics: readonly Diagnostic[];
  /** Absent after an error in it or in a fragment that it reaches. */
  readonly output: CompiledOutput | undefined;
}

/** Its functions do their work when first called, as an unchanged definition seldom needs them. */
export interface CompiledOutput {
  /** The digest of its text and that of every fragment that it reaches. */
  readonly key: string;
  /** The fragments that it reaches, in the order in which they are sent. */
  readonly reached: readonly CompiledOutput[];
  /** The schema's types that its own types name. */
  readonly uses: readonly string[];
  readonly type: GraphQLCompositeType;
  readonly shape: () => SelectionShape;
  readonly sent: () => ExecutableDefinitionNode;
  readonly printed: () => PrintedDefinition;
}

/** What holds for as long as the schema and the config do. */
export interface CompilerState {
  readonly schema: GraphQLSchema;
  /** What types are made from: with `futureProof`, it has more possible types than `schema`. */
  readonly resultSchema: GraphQLSchema;
  readonly schemaShapes: SchemaShapes;
  readonly futureProof: boolean;
}
