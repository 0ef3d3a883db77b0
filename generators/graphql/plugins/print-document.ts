import { plugin } from '@graphql-codegen/typed-document-node';
import { GraphQLSchema, Kind, type ExecutableDefinitionNode } from 'graphql';
import { fragmentStub } from './fragment-stub.js';

type Config = Parameters<typeof plugin>[2];

// The plugin needs no types for a document's text, and would walk a real schema on each call.
const NO_SCHEMA = new GraphQLSchema({});

/** One definition's text, from the typed-document-node plugin. */
export function printDocument(node: ExecutableDefinitionNode, spreads: readonly string[]): string {
  const config = {
    documentMode: 'graphQLTag',
    namingConvention: 'keep',
    externalFragments: spreads.map((name) => fragmentStub(name, 'Query')),
  } as Config;
  const output = plugin(
    NO_SCHEMA,
    [{ document: { kind: Kind.DOCUMENT, definitions: [node] } }],
    config,
  );
  const content = typeof output === 'object' && 'content' in output ? output.content : '';
  // The plugin escapes only backslashes, so its template is taken apart, for the printer to quote.
  const start = content.indexOf('`') + 1;
  const end = content.indexOf('\n}', start) + 2;
  return content.slice(start, end).trimStart().replaceAll('\\\\', '\\');
}
