import { createHash } from 'node:crypto';
import { assertInputType, Kind, typeFromAST, type OperationDefinitionNode } from 'graphql';
import type { Field, Operation } from '../ir/api.js';
import type { GraphqlOperation } from '../ir/graphql.js';
import type { CompiledOutput, CompilerState } from './compiled.js';
import { fingerprintV1 } from './fingerprint-v1/index.js';
import type { GeneratedNames } from './generated-names.js';
import { placeOf } from './placed-source.js';
import { OPERATION_KINDS } from './schema/root-fields.js';
import { described } from './schema/schema-shapes.js';

/** A valid operation's IR. `reached` are its fragments, in the order in which they are sent. */
export function toOperation(
  node: OperationDefinitionNode,
  names: GeneratedNames,
  own: CompiledOutput,
  reached: readonly CompiledOutput[],
  state: CompilerState,
): GraphqlOperation {
  const { schema, schemaShapes } = state;
  const all = [own, ...reached];
  // The runtime's `graphqlDocument` joins them in the same way; a persisted query's hash needs that.
  const text = all.map(({ printed }) => printed.document.replace(/\n */g, ' ')).join(' ');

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
  const roots = own.shape.kind === 'object' ? own.shape.fields : [];
  const rootDescription = roots.length === 1 ? roots[0]?.description : undefined;
  const operation: Operation = {
    name: node.name?.value ?? '',
    method: names.method,
    kind: OPERATION_KINDS[node.operation],
    endpoint: roots.map(({ name }) => `${node.operation}.${name}`).join(' '),
    arguments: { kind: 'object', fields },
    result: own.shape,
    argumentsType: names.variables,
    resultType: names.result,
    fingerprint: fingerprintV1(
      all.map(({ fingerprint }) => fingerprint),
      state,
    ),
    ...described({ description: node.description?.value ?? rootDescription }),
    at: placeOf(node),
  };
  const hash = createHash('sha256').update(text).digest('hex');
  return { operation, printed: own.printed, request: { text, hash } };
}
