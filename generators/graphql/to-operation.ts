import { hash } from 'node:crypto';
import { assertInputType, Kind, typeFromAST, type OperationDefinitionNode } from 'graphql';
import type { Field } from '../ir/api.js';
import type { GraphqlOperation, GraphqlRequest } from '../ir/graphql.js';
import type { CompiledOutput, CompilerState } from './compiled.js';
import type { GeneratedNames } from './generated-names.js';
import { placeOf } from './placed-source.js';
import { OPERATION_KINDS } from './schema/root-fields.js';
import { described } from './schema/schema-shapes.js';

/** A valid operation's IR, less its fingerprint. */
export function toOperation(
  node: OperationDefinitionNode,
  names: GeneratedNames,
  output: CompiledOutput,
  { schema, schemaShapes }: CompilerState,
): GraphqlOperation['operation'] {
  const result = output.shape();
  const fields = (node.variableDefinitions ?? []).map((definition): Field => {
    const name = definition.variable.name.value;
    return {
      key: name,
      name,
      shape: schemaShapes.use(assertInputType(typeFromAST(schema, definition.type))),
      optional:
        definition.type.kind !== Kind.NON_NULL_TYPE || definition.defaultValue !== undefined,
      ...described({ description: definition.description?.value }),
      at: placeOf(definition.variable),
    };
  });
  const roots = result.kind === 'object' ? result.fields : [];
  const rootDescription = roots.length === 1 ? roots[0]?.description : undefined;
  return {
    name: node.name?.value ?? '',
    method: names.method,
    kind: OPERATION_KINDS[node.operation],
    endpoint: roots.map(({ name }) => `${node.operation}.${name}`).join(' '),
    arguments: { kind: 'object', fields },
    result,
    argumentsType: names.variables,
    resultType: names.result,
    ...described({ description: node.description?.value ?? rootDescription }),
    at: placeOf(node),
  };
}

export function toRequest(output: CompiledOutput): GraphqlRequest {
  // The runtime's `graphqlDocument` joins them in the same way; a persisted query's hash needs that.
  const text = [output, ...output.reached]
    .map(({ printed }) => printed().document.replace(/\n */g, ' '))
    .join(' ');
  return { text, hash: hash('sha256', text) };
}
