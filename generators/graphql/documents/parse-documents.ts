import {
  isExecutableDefinitionNode,
  Kind,
  type ExecutableDefinitionNode,
  type FragmentSpreadNode,
  type SelectionSetNode,
} from 'graphql';
import { errorAt, isError, warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { KeptResults } from '../../ir/kept-results.js';
import { positionFinder, type PositionFinder } from '../../ir/position-finder.js';
import type { SourceFile } from '../../ir/source.js';
import type { StageContext } from '../../ir/stage-context.js';
import { digestOf } from '../digest-of.js';
import { parseSource, PlacedSource, placeOf, textOf } from '../placed-source.js';
import { findScripts, holdsScripts, type Template } from './find-scripts.js';

/** An operation or a fragment, as it was written. */
export interface Definition {
  readonly name: string;
  readonly node: ExecutableDefinitionNode;
  readonly text: string;
  /** The digest of its file's path and text. */
  readonly fileDigest: string;
  readonly spreads: readonly FragmentSpreadNode[];
}

export interface ParsedFile {
  readonly definitions: readonly Definition[];
  /** What seems to be defined in text that did not parse, so that uses of it raise no more errors. */
  readonly unreadable: readonly { readonly isFragment: boolean; readonly name: string }[];
  readonly diagnostics: readonly Diagnostic[];
}

interface Tags {
  readonly templates: readonly Template[];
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
  kept: KeptResults,
): Promise<ParsedFile[]> {
  const parsedFiles: ParsedFile[] = [];
  for (const file of files) {
    const key = `${memoKey}/${file.path}`;
    const digest = context.memo(`${key} digest`, [file.text], () =>
      digestOf([file.path, file.text]),
    );
    const tags = holdsScripts(file) ? await tagsOf(file, `tags ${digest}`, kept) : undefined;
    parsedFiles.push(
      context.memo(key, [digest], () => {
        const place = positionFinder(file);
        const diagnostics = [...(tags?.diagnostics ?? [])];
        const sources = tags?.templates.map((template) => templateSource(template, place));
        const all = sources ?? [new PlacedSource(file.text, place)];
        const parsed = parseFile(file, digest, all, diagnostics);
        const isBarren = tags && parsed.definitions.length === 0 && diagnostics.length === 0;
        return isBarren ? { ...parsed, diagnostics: explainBarren(file) } : parsed;
      }),
    );
  }
  return parsedFiles;
}

/** The GraphQL in a file's scripts. It is kept, as parsing scripts is slow, and so is loading their parser. */
async function tagsOf(file: SourceFile, key: string, kept: KeptResults): Promise<Tags> {
  const known = kept.find<Tags>(key);
  if (known) return known;
  const diagnostics: Diagnostic[] = [];
  const scripts = findScripts(file);
  if (scripts.length === 0) return { templates: [], diagnostics };
  const { findTags } = await import('./find-tags.js');
  const templates = scripts.flatMap((script) => findTags(file, script, diagnostics));
  return kept.keep(key, { templates, diagnostics });
}

function templateSource({ text, shifts }: Template, place: PositionFinder): PlacedSource {
  return new PlacedSource(text, (offset, length) => {
    const [, ahead = 0] = shifts.findLast(([from]) => from <= offset) ?? [];
    return place(offset + ahead, length);
  });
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
  fileDigest: string,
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
        fileDigest,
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
