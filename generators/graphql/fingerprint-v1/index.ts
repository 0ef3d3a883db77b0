// An operation's fingerprint is part of the key of its cached results, so all the text in this folder
// is a stored format. It follows what graphql-js 16 and graphql-codegen printed when the format was
// released, and is spelt here so that a new version of either cannot empty users' offline caches.
import { createHash } from 'node:crypto';
import {
  assertNamedType,
  getNamedType,
  isLeafType,
  typeFromAST,
  type ExecutableDefinitionNode,
  type GraphQLSchema,
} from 'graphql';
import type { Shape } from '../../ir/api.js';
import type { SchemaShapes } from '../schema/schema-shapes.js';
import { documentText } from './document-text.js';

/** What one operation or fragment adds to a fingerprint. */
export interface FingerprintPart {
  readonly document: string;
  readonly result: string;
  /** The schema's types that its variables and then its result name. */
  readonly typeNames: readonly string[];
}

interface Settings {
  readonly schema: GraphQLSchema;
  readonly schemaShapes: SchemaShapes;
  readonly futureProof: boolean;
}

/** `sent` is the definition as it is sent, and `result` comes from `ResultTexts`. */
export function fingerprintPart(
  sent: ExecutableDefinitionNode,
  result: string,
  schema: GraphQLSchema,
): FingerprintPart {
  const variables = 'operation' in sent ? (sent.variableDefinitions ?? []) : [];
  const typeNames = [
    ...variables.flatMap(({ type }) => getNamedType(typeFromAST(schema, type))?.name ?? []),
    ...new Set(result.match(/(?<=Schema\.)\w+/g)),
  ];
  return { document: documentText(sent), result, typeNames };
}

/** `parts` are the operation's own and then its fragments', in the order in which they are sent. */
export function fingerprintV1(
  parts: readonly FingerprintPart[],
  { schema, schemaShapes, futureProof }: Settings,
): string {
  const leaves = [...new Set(parts.flatMap(({ typeNames }) => typeNames))]
    .map((name) => assertNamedType(schema.getType(name)))
    .filter(isLeafType)
    .map((type) => leafV1(schemaShapes.named(type).shape));
  const document = parts.map((part) => part.document).join(' ');
  const text = JSON.stringify([document, parts.map(({ result }) => result), leaves, futureProof]);
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

function leafV1(shape: Shape): object {
  switch (shape.kind) {
    case 'number':
      return { kind: 'number', integer: shape.integer };
    case 'enum':
      return { kind: 'enum', values: shape.values };
    case 'custom':
      return {
        kind: 'custom',
        adapter: { module: shape.adapter.module, name: shape.adapter.name },
      };
    default:
      return { kind: shape.kind };
  }
}
