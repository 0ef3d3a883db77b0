import { plugin } from '@graphql-codegen/typed-document-node';
import { GraphQLSchema, Kind, type ExecutableDefinitionNode } from 'graphql';
import { fragmentStub, nameNode } from './fragment-stub.js';

type Config = Parameters<typeof plugin>[2];

// The plugin needs no types to print a document, and would spend time walking a real schema.
const NO_SCHEMA = new GraphQLSchema({});

/**
 * Matches one printed template. No string in a definition spans lines, so the only closing brace at
 * the start of a line is its last.
 */
const TEMPLATE = /^export const \$(\d+)\w* = gql`\s*([^]*?\n\})/gm;

/**
 * Prints each definition with the typed-document-node plugin. Definitions are renamed to numbers
 * and their fragments replaced by stubs, so that the plugin prints each one alone.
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
  // The plugin escapes only backslashes, so the text is taken out of its templates, and Tenon's
  // printer quotes it.
  for (const [, number, text = ''] of content.matchAll(TEMPLATE)) {
    const name = nodes[Number(number)]?.name?.value ?? '';
    texts[Number(number)] = text.replace(`$${number}`, name).replaceAll('\\\\', '\\');
  }
  return texts;
}
