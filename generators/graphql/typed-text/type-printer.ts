import { TypeScriptDocumentsVisitor } from '@graphql-codegen/typescript-operations';
import {
  isScalarType,
  Kind,
  type DocumentNode,
  type FragmentDefinitionNode,
  type GraphQLCompositeType,
  type GraphQLSchema,
  type SelectionSetNode,
  type VariableDefinitionNode,
} from 'graphql';
import { SCHEMA_NAMESPACE } from '../../ir/graphql.js';
import { fragmentStub } from './fragment-stub.js';
import { stemOf } from '../generated-names.js';

const NO_DOCUMENT: DocumentNode = { kind: Kind.DOCUMENT, definitions: [] };

/**
 * The typescript-operations plugin, asked for one type at a time. Its `plugin` function would walk
 * the whole schema and every document on each call.
 */
export class TypePrinter extends TypeScriptDocumentsVisitor {
  constructor(schema: GraphQLSchema, fragments: Iterable<FragmentDefinitionNode>) {
    const scalars = Object.values(schema.getTypeMap()).filter(isScalarType);
    const stubs = [...fragments].map(({ name, typeCondition }) =>
      fragmentStub(stemOf(name.value), typeCondition.name.value),
    );
    const config = {
      namingConvention: 'keep',
      arrayInputCoercion: false,
      mergeFragmentTypes: true,
      inlineFragmentTypes: 'combine',
      externalFragments: stubs,
      importSchemaTypesFrom: './schema',
      namespacedImportName: SCHEMA_NAMESPACE,
      scalars: Object.fromEntries(scalars.map(({ name }) => [name, `${SCHEMA_NAMESPACE}.${name}`])),
    } as const;
    super(schema, config, NO_DOCUMENT, NO_DOCUMENT, '');
  }

  selectionType(type: GraphQLCompositeType, selection: SelectionSetNode): string {
    const converter = this._selectionSetToObject?.createNext(type, selection);
    if (converter === undefined) throw new Error('The plugin has no selection handler.');
    return converter.transformSelectionSet('').mergedTypeString;
  }

  variablesType(variables: readonly VariableDefinitionNode[]): string {
    return `{ ${this._variablesTransfomer.transform(variables) ?? ''} }`;
  }
}
