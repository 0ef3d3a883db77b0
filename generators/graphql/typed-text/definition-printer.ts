import {
  Kind,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type SelectionSetNode,
} from 'graphql';
import type { PrintedDefinition, SharedResult } from '../../ir/graphql.js';
import type { Definition } from '../documents/parse-documents.js';
import { prepareDefinition } from '../documents/prepare-definition.js';
import { generatedNames, stemOf } from '../generated-names.js';
import { printDocuments } from './print-documents.js';
import { TypePrinter } from './type-printer.js';

/**
 * Prints one round's definitions with the typescript-operations and typed-document-node plugins.
 */
export class DefinitionPrinter {
  readonly #types: TypePrinter;
  readonly #documents: ReadonlyMap<Definition, string | undefined>;

  constructor(
    definitions: readonly Definition[],
    schema: GraphQLSchema,
    fragments: ReadonlyMap<string, FragmentDefinitionNode>,
  ) {
    this.#types = new TypePrinter(schema, fragments.values());
    const texts = printDocuments(
      definitions.map(({ node }) => prepareDefinition(node, schema, fragments)),
      new Set(definitions.flatMap(spreadNames)),
    );
    this.#documents = new Map(definitions.map((definition, index) => [definition, texts[index]]));
  }

  /** @param selection What the definition selects on `type`, flattened, or its finished type. */
  print(
    definition: Definition,
    type: GraphQLCompositeType,
    selection: SelectionSetNode | SharedResult,
  ): PrintedDefinition {
    const { node, name } = definition;
    const document = this.#documents.get(definition);
    if (document === undefined) throw new Error(`The plugin printed no document for ${name}.`);
    const isOperation = node.kind === Kind.OPERATION_DEFINITION;
    return {
      documentName: generatedNames(definition).document,
      document,
      spreads: spreadNames(definition).map((spread) => `${stemOf(spread)}FragmentDoc`),
      resultType: 'parts' in selection ? selection : this.#types.selectionType(type, selection),
      variablesType: isOperation ? this.#types.variablesType(node.variableDefinitions ?? []) : '',
    };
  }
}

function spreadNames({ spreads }: Definition): string[] {
  return [...new Set(spreads.map((spread) => spread.name.value))];
}
