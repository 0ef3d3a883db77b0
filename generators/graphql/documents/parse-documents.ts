import {
  isExecutableDefinitionNode,
  Kind,
  type ExecutableDefinitionNode,
  type FragmentSpreadNode,
  type SelectionSetNode,
} from 'graphql';
import { errorAt, isError, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { positionFinder } from '../../ir/position-finder.js';
import type { SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { parseSource, PlacedSource, placeOf, textOf } from '../placed-source.js';
import { findScripts, holdsScripts } from './find-scripts.js';

/** An operation or a fragment, as it was written. */
export interface Definition {
  readonly name: string;
  readonly node: ExecutableDefinitionNode;
  readonly text: string;
  readonly spreads: readonly FragmentSpreadNode[];
}

export interface ParsedFile {
  readonly definitions: readonly Definition[];
  /** What seems to be defined in text that did not parse, so that uses of it raise no more errors. */
  readonly unreadable: readonly { readonly isFragment: boolean; readonly name: string }[];
  readonly diagnostics: readonly Diagnostic[];
}

/** The start of a definition, at the start of a string or a line. */
const HEADING =
  /(?<=(?:^|[`'"])[ \t]*)(?:(?:query|mutation|subscription) +\w+ *(?:\(\s*\$|\{)|fragment +\w+ +on +\w+ *[{@])/m;

const rewritten = new WeakSet<ExecutableDefinitionNode>();

export function markRewritten(node: ExecutableDefinitionNode): ExecutableDefinitionNode {
  rewritten.add(node);
  return node;
}

/** A quick test, by its text, of whether a definition is worth walking for something. */
export function mayHold(node: ExecutableDefinitionNode, pattern: RegExp): boolean {
  return rewritten.has(node) || pattern.test(textOf(node));
}

export async function parseDocuments(
  files: readonly SourceFile[],
  memoKey: string,
  context: StageContext,
): Promise<ParsedFile[]> {
  const tags = files.some(holdsScripts) ? await import('./find-tags.js') : undefined;
  return files.map((file) =>
    context.memo(`${memoKey}/${file.path}`, [file.text], () => {
      const diagnostics: Diagnostic[] = [];
      const isGraphql = !tags || !holdsScripts(file);
      const sources = isGraphql
        ? [new PlacedSource(file.text, positionFinder(file))]
        : findScripts(file).flatMap((script) => tags.findTags(file, script, diagnostics));
      const parsed = parseFile(file, sources, diagnostics);
      const isBarren = !isGraphql && parsed.definitions.length === 0 && diagnostics.length === 0;
      return isBarren ? { ...parsed, diagnostics: explainBarren(file) } : parsed;
    }),
  );
}

/** Most scripts under a wide glob have no GraphQL, so only one that seems to is reported. */
function explainBarren(file: SourceFile): Diagnostic[] {
  const start = HEADING.exec(file.text)?.index;
  if (start === undefined) return [];
  const message = `${file.path} matches \`documents\`, but no operation or fragment is found in it.`;
  const hint = 'Put this in a template with the tag `gql`, or one that starts with `#graphql`.';
  return [warningAt('graphql/no-definitions', message, positionFinder(file)(start), hint)];
}

function parseFile(
  file: SourceFile,
  sources: readonly PlacedSource[],
  diagnostics: Diagnostic[],
): ParsedFile {
  const nodes = sources.flatMap((source) => parseSource(source, diagnostics)?.definitions ?? []);
  const headings = diagnostics.some(isError)
    ? [...file.text.matchAll(/\b(query|mutation|subscription|fragment)\s+(\w+)/g)]
    : [];
  const unreadable = headings.map(([, kind, name = '']) => ({
    isFragment: kind === 'fragment',
    name,
  }));

  const stray = nodes.find((node) => !isExecutableDefinitionNode(node));
  if (stray) {
    const message = 'Schema definitions among the documents are ignored.';
    const hint = 'Add the file to `graphql`, or leave it out of `documents`.';
    diagnostics.push(warningAt('graphql/ignored-definition', message, placeOf(stray), hint));
  }
  const definitions: Definition[] = [];
  for (const node of nodes.filter(isExecutableDefinitionNode)) {
    if (node.name) {
      const text = textOf(node);
      definitions.push({
        name: node.name.value,
        node,
        text,
        spreads: spreadsIn(node.selectionSet),
      });
    } else {
      const message = 'This operation has no name, so it cannot have a method.';
      const hint = 'Name it, as in `query GetDesserts { … }`.';
      diagnostics.push(errorAt('graphql/anonymous-operation', message, placeOf(node), hint));
    }
  }
  return { definitions, unreadable, diagnostics };
}

export function spreadsIn(
  set: SelectionSetNode,
  found: FragmentSpreadNode[] = [],
): FragmentSpreadNode[] {
  for (const selection of set.selections) {
    if (selection.kind === Kind.FRAGMENT_SPREAD) found.push(selection);
    else if (selection.selectionSet) spreadsIn(selection.selectionSet, found);
  }
  return found;
}
