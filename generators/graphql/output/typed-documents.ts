import { plugin as documentsPlugin } from '@graphql-codegen/typed-document-node';
import { plugin as typesPlugin } from '@graphql-codegen/typescript-operations';
import { isScalarType, parse, type GraphQLSchema } from 'graphql';
import type { Shape } from '../../ir/api.js';
import type { SchemaShapes } from '../schema/schema-shapes.js';

/** Other clients convert no scalars, so these are the types that they have in JSON. */
const SENT: Partial<Record<Shape['kind'], string>> = {
  string: 'string',
  number: 'number',
  boolean: 'boolean',
  date: 'string',
  bigint: 'string | number',
  binary: 'Blob',
};

/** What graphql-codegen's own two plugins write for these definitions. */
export async function typedDocuments(
  definitions: readonly string[],
  schema: GraphQLSchema,
  shapes: SchemaShapes,
): Promise<string> {
  if (definitions.length === 0) return 'export {};';
  const documents = [{ document: parse(definitions.join('\n'), { noLocation: true }) }];
  const scalars = Object.values(schema.getTypeMap())
    .filter(isScalarType)
    .map((type) => [type.name, SENT[shapes.named(type).shape.kind] ?? 'unknown']);
  const config = { scalars: Object.fromEntries(scalars), useTypeImports: true };
  const outputs = [
    await typesPlugin(schema, documents, config, { outputFile: 'typed-documents.ts' }),
    await documentsPlugin(schema, documents, config),
  ].map((output) => (typeof output === 'string' ? { content: output } : output));
  const head = new Set(outputs.flatMap((output) => ('prepend' in output && output.prepend) || []));
  return [...head, ...outputs.map(({ content }) => content.trim())].filter(Boolean).join('\n');
}
