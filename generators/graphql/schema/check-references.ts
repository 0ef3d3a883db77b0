import {
  introspectionTypes,
  Kind,
  specifiedScalarTypes,
  type InputValueDefinitionNode,
  type TypeNode,
} from 'graphql';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import type { Position } from '../../ir/source.js';
import { findPlace } from '../placed-source.js';
import type { MergedDefinitions } from './merge-definitions.js';

const LEAVES = [Kind.SCALAR_TYPE_DEFINITION, Kind.ENUM_TYPE_DEFINITION];
const KINDS = {
  'an input type': [...LEAVES, Kind.INPUT_OBJECT_TYPE_DEFINITION],
  'an output type': [
    ...LEAVES,
    Kind.OBJECT_TYPE_DEFINITION,
    Kind.INTERFACE_TYPE_DEFINITION,
    Kind.UNION_TYPE_DEFINITION,
  ],
  'an object type': [Kind.OBJECT_TYPE_DEFINITION],
  'an interface': [Kind.INTERFACE_TYPE_DEFINITION],
};

/**
 * Checks that each type name exists and is of a kind that fits its place. The specification's other
 * rules for schemas are left to the server: published schemas break them, at no harm to a client.
 */
export function checkReferences(
  { types, directives, roots }: MergedDefinitions,
  fallback: Position,
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  const kinds = new Map<string, Kind>();
  for (const { name } of specifiedScalarTypes) kinds.set(name, Kind.SCALAR_TYPE_DEFINITION);
  for (const type of introspectionTypes) {
    const isEnum = 'getValues' in type;
    kinds.set(type.name, isEnum ? Kind.ENUM_TYPE_DEFINITION : Kind.OBJECT_TYPE_DEFINITION);
  }
  for (const [name, { kind }] of types) kinds.set(name, kind);

  function check(node: TypeNode, wanted: keyof typeof KINDS): void {
    if (node.kind !== Kind.NAMED_TYPE) return check(node.type, wanted);
    const name = node.name.value;
    const kind = kinds.get(name);
    if (kind !== undefined && KINDS[wanted].includes(kind)) return;
    const at = findPlace(node) ?? fallback;
    if (kind === undefined) {
      const hint = didYouMean(name, kinds.keys()) ?? 'Define it, or add its file to `graphql`.';
      diagnostics.push(errorAt('graphql/unknown-type', `There is no type \`${name}\`.`, at, hint));
    } else {
      const message = `\`${name}\` cannot stand here, as it is not ${wanted}.`;
      diagnostics.push(errorAt('graphql/invalid-schema', message, at, `Name ${wanted}.`));
    }
  }

  function checkInputs(inputs: readonly InputValueDefinitionNode[] = []): void {
    for (const input of inputs) check(input.type, 'an input type');
  }

  for (const root of roots) check(root.type, 'an object type');
  for (const directive of directives) checkInputs(directive.arguments);
  for (const type of types.values()) {
    if (type.kind === Kind.INPUT_OBJECT_TYPE_DEFINITION) {
      checkInputs(type.fields);
    } else if (type.kind === Kind.UNION_TYPE_DEFINITION) {
      for (const member of type.types ?? []) check(member, 'an object type');
    } else if ('interfaces' in type) {
      for (const parent of type.interfaces ?? []) check(parent, 'an interface');
      for (const field of type.fields ?? []) {
        check(field.type, 'an output type');
        checkInputs(field.arguments);
      }
    }
  }
  return diagnostics;
}
