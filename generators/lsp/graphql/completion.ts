import { Kind, type FragmentDefinitionNode, type GraphQLSchema } from 'graphql';
import {
  getAutocompleteSuggestions,
  GraphQLDocumentMode,
  offsetToPosition,
} from 'graphql-language-service';
import type * as lsp from 'vscode-languageserver';
import { markdown } from '../language.js';
import type { Snapshot } from '../project/snapshot.js';
import type { Api } from './api.js';
import { regionsOf, type Region } from './regions.js';
import { scan, type Heading } from './scan.js';

/** What may be written at the offset. The editor filters it by what is typed. */
export function complete(
  region: Region,
  offset: number,
  api: Api,
  schema: GraphQLSchema,
  snapshot: Snapshot,
): lsp.CompletionItem[] {
  const before = region.text.slice(0, offset - region.start);
  const line = before.slice(before.lastIndexOf('\n') + 1);
  if (/["#]/.test(line.replace(/"(?:\\.|[^"\\])*"/g, ''))) return [];
  const typed = /\w*$/.exec(line)?.[0] ?? '';
  // The library would narrow the list by the typed letters, and the editor keeps it as more are typed.
  const cursor = before.length - typed.length;
  const text = `${before.slice(0, cursor)}${region.text.slice(before.length).replace(/^\w+/, '')}`;
  const fragments = api.documents
    .flatMap(regionsOf)
    .flatMap((one) => scan(one).headings)
    .flatMap(toFragment);
  const mode = api.documents.includes(region.file)
    ? GraphQLDocumentMode.EXECUTABLE
    : GraphQLDocumentMode.TYPE_SYSTEM;
  const found = getAutocompleteSuggestions(
    schema,
    text,
    offsetToPosition(text, cursor),
    undefined,
    fragments,
    { mode },
  );
  const hasSigil = before[cursor - 1] === '$';
  return found.map(({ label, kind, detail, documentation, isDeprecated }, index) => {
    const start = offset - typed.length - Number(hasSigil && label.startsWith('$'));
    return {
      label,
      ...(kind && { kind }),
      ...(detail && { detail }),
      ...(documentation && { documentation: markdown(documentation) }),
      ...(isDeprecated && { tags: [1] }),
      sortText: String(index).padStart(5, '0'),
      textEdit: { range: snapshot.range(region.file, { start, end: offset }), newText: label },
    };
  });
}

function toFragment({ name, on }: Heading): FragmentDefinitionNode[] {
  if (on === undefined) return [];
  return [
    {
      kind: Kind.FRAGMENT_DEFINITION,
      name: { kind: Kind.NAME, value: name.text },
      typeCondition: { kind: Kind.NAMED_TYPE, name: { kind: Kind.NAME, value: on } },
      selectionSet: { kind: Kind.SELECTION_SET, selections: [] },
    },
  ];
}
