import { isRequiredArgument, OperationTypeNode } from 'graphql';
import type { Endpoint, Field, Operation } from '../../ir/api.js';
import type { PlacedSchema } from './load-schema.js';
import { described, type SchemaShapes } from './schema-shapes.js';

export const OPERATION_KINDS = {
  query: 'read',
  mutation: 'write',
  subscription: 'stream',
} as const;

/** Every field of the root types, as an endpoint that no operation calls yet. */
export function rootFields(placed: PlacedSchema, shapes: SchemaShapes): Endpoint[] {
  return Object.values(OperationTypeNode).flatMap((root) => {
    const type = placed.schema.getRootType(root);
    return Object.values(type?.getFields() ?? {}).map((field): Endpoint => {
      const at = placed.place(`${type?.name}.${field.name}`, field.astNode);
      const fields = field.args.map((argument): Field => ({
        key: argument.name,
        name: argument.name,
        shape: shapes.use(argument.type),
        optional: !isRequiredArgument(argument),
        ...described(argument),
        at,
      }));
      return {
        route: `${root}.${field.name}`,
        kind: OPERATION_KINDS[root],
        arguments: { kind: 'object', fields },
        result: shapes.use(field.type),
        responseHeaders: [],
        operations: [],
        ...described(field),
        at,
      };
    });
  });
}

/** The endpoints, each with the operations that select it. */
export function withCallers(
  endpoints: readonly Endpoint[],
  operations: readonly Operation[],
): Endpoint[] {
  const callers = new Map<string, string[]>();
  for (const { name, endpoint } of operations) {
    for (const route of new Set(endpoint.split(' '))) {
      callers.set(route, [...(callers.get(route) ?? []), name]);
    }
  }
  return endpoints.map((one) => ({ ...one, operations: callers.get(one.route) ?? [] }));
}
