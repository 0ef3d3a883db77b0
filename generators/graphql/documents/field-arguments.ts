import { print, visit, type FieldNode, type GraphQLField } from 'graphql';
import type { Field } from '../../ir/api.js';

/** A selected field's arguments, in a form that is the same wherever it is asked for alike. */
export function fieldArguments(
  node: FieldNode,
  definition: Pick<GraphQLField<unknown, unknown>, 'args'>,
): Pick<Field, 'arguments'> {
  let hasVariables = false;
  const given = (node.arguments ?? []).flatMap(({ name, value }) => {
    const usual = definition.args.find((own) => own.name === name.value)?.astNode?.defaultValue;
    if (usual && print(usual) === print(value)) return [];
    visit(value, { Variable: () => void (hasVariables = true) });
    return `${name.value}: ${print(value)}`;
  });
  return given.length > 0 ? { arguments: { text: given.sort().join(', '), hasVariables } } : {};
}
