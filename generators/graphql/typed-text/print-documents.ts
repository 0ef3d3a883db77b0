import { plugin } from '@graphql-codegen/typed-document-node';
import { GraphQLSchema, Kind, type ExecutableDefinitionNode } from 'graphql';
import { fragmentStub, nameNode } from './fragment-stub.js';

type Config = Parameters<typeof plugin>[2];

// The plugin needs no types for a document's text, and would walk a real schema.
const NO_SCHEMA = new GraphQLSchema({});

/** No string in a definition spans lines, so only its end has a brace at the margin. */
const TEMPLATE = /^export const \$(\d+)\w* = gql`\s*([^]*?\n\})/gm;

/**
 * Each definition's text, from the typed-document-node plugin. It gets them under numbers, with
 * stubs for the fragments that they spread, so that it follows no spread.
 */
export function printDocuments(
  nodes: readonly ExecutableDefinitionNode[],
  spreads: Iterable<string>,
): string[] {
  const definitions = nodes.map((node, index) => ({ ...node, name: nameNode(`$${index}`) }));
  const config = {
    documentMode: 'graphQLTag',
    namingConvention: 'keep',
    externalFragments: [...spreads].map((name) => fragmentStub(name, 'Query')),
  } as Config;
  const output = plugin(NO_SCHEMA, [{ document: { kind: Kind.DOCUMENT, definitions } }], config);
  const content = typeof output === 'object' && 'content' in output ? output.content : '';
  const texts: string[] = [];
  // The plugin escapes only backslashes, so its templates are taken apart, for the printer to quote.
  for (const [, number, text = ''] of content.matchAll(TEMPLATE)) {
    const name = nodes[Number(number)]?.name?.value ?? '';
    texts[Number(number)] = text.replace(`$${number}`, name).replaceAll('\\\\', '\\');
  }
  return texts;
}
