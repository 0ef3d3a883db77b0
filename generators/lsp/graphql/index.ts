import { getHoverInformation, offsetToPosition } from 'graphql-language-service';
import type * as lsp from 'vscode-languageserver';
import { SymbolKind } from 'vscode-languageserver-types';
import { camelCase } from '../../ir/names.js';
import type { SourceFile } from '../../ir/source.js';
import { codeBlock, markdown, type Language } from '../language.js';
import type { Snapshot, Stretch } from '../project/snapshot.js';
import { findMentions, isMentionedAt } from '../script-mentions.js';
import { graphqlApis, type Api } from './api.js';
import { complete } from './completion.js';
import { useInUnfinished, usesIn, type Use } from './coordinates.js';
import { regionsOf, type Region } from './regions.js';
import { scan, type Heading, type Word } from './scan.js';

const OPERATION = /^(query|mutation|subscription)$/;
const KINDS: Readonly<Record<string, lsp.SymbolKind>> = {
  fragment: SymbolKind.Struct,
  type: SymbolKind.Class,
  input: SymbolKind.Class,
  interface: SymbolKind.Interface,
  union: SymbolKind.Interface,
  enum: SymbolKind.Enum,
  scalar: SymbolKind.TypeParameter,
};

export function graphqlLanguage(file: SourceFile, snapshot: Snapshot): Language {
  const api = graphqlApis(snapshot).find(({ schemaFiles, documents }) =>
    [...schemaFiles, ...documents].includes(file),
  );
  if (api && !file.path.endsWith('.json')) return new GraphqlFile(file, api, snapshot);
  return { definition: (offset) => calledOperations(file, offset, snapshot) };
}

/** Any script may call an operation, or be the config and name one. */
function calledOperations(file: SourceFile, offset: number, snapshot: Snapshot): lsp.Location[] {
  return graphqlApis(snapshot)
    .filter(({ name }) => file.text.includes(name))
    .flatMap((api) =>
      headingsOf(api)
        .filter(({ heading }) => OPERATION.test(heading.keyword))
        .filter(({ heading }) =>
          spellings(heading).some((name) => isMentionedAt(file, offset, api.name, name)),
        )
        .map(({ file: own, heading }) => snapshot.location(own, heading.name)),
    );
}

function headingsOf({ documents }: Api): { file: SourceFile; heading: Heading }[] {
  return documents
    .flatMap(regionsOf)
    .flatMap((region) => scan(region).headings.map((heading) => ({ file: region.file, heading })));
}

/** An operation's name, and its method's. */
function spellings({ name: { text } }: Heading): string[] {
  return [text, camelCase(text) || text];
}

function has(offset: number): (stretch: Stretch) => boolean {
  return ({ start, end }) => start <= offset && offset <= end;
}

class GraphqlFile implements Language {
  readonly #file: SourceFile;
  readonly #api: Api;
  readonly #snapshot: Snapshot;

  constructor(file: SourceFile, api: Api, snapshot: Snapshot) {
    this.#file = file;
    this.#api = api;
    this.#snapshot = snapshot;
  }

  completion(offset: number): lsp.CompletionItem[] {
    const region = this.#regionAt(offset);
    const schema = region && this.#api.placed?.schema;
    return schema ? complete(region, offset, this.#api, schema, this.#snapshot) : [];
  }

  hover(offset: number): lsp.Hover | undefined {
    const [region, word] = [this.#regionAt(offset), this.#wordAt(offset)];
    if (region === undefined || word === undefined) return undefined;
    const range = this.#snapshot.range(this.#file, word);
    const [fragment] = this.#fragmentsAt(offset);
    if (fragment !== undefined) {
      const { start, end } = fragment.heading;
      return {
        range,
        contents: markdown(codeBlock('graphql', fragment.file.text.slice(start, end))),
      };
    }
    const schema = this.#api.placed?.schema;
    const position = offsetToPosition(region.text, word.start - region.start);
    const text =
      schema &&
      getHoverInformation(schema, region.text, position, undefined, { useMarkdown: true });
    return typeof text === 'string' && text !== ''
      ? { range, contents: markdown(text) }
      : undefined;
  }

  definition(offset: number): lsp.Location[] {
    if (!this.#regionAt(offset)) return calledOperations(this.#file, offset, this.#snapshot);
    const fragments = this.#fragmentsAt(offset);
    if (fragments.length > 0)
      return fragments.map(({ file, heading }) => this.#snapshot.location(file, heading.name));
    const use = this.#useAt(offset);
    // What is built in, such as `String`, is defined in no file.
    const isBuiltIn =
      !use?.node && /(^|\.)__|^(String|Int|Float|Boolean|ID)$/.test(use?.coordinate ?? '');
    const at =
      use && !isBuiltIn && this.#api.placed?.place(use.coordinate.replace(/\(.*/, ''), use.node);
    return at ? [this.#snapshot.locationOf(at)] : [];
  }

  references(offset: number, withDeclaration: boolean): lsp.Location[] {
    const { name: owner, documents, schemaFiles } = this.#api;
    const region = this.#regionAt(offset);
    const own = region && scan(region).headings.find(({ name }) => has(offset)(name));
    if (own && OPERATION.test(own.keyword)) {
      const calls = findMentions(owner, spellings(own), this.#snapshot);
      return withDeclaration ? [this.#snapshot.location(this.#file, own.name), ...calls] : calls;
    }
    const inAll = (
      files: readonly SourceFile[],
      find: (region: Region) => readonly Stretch[],
    ): lsp.Location[] =>
      files
        .flatMap(regionsOf)
        .flatMap((one) => find(one).map((found) => this.#snapshot.location(one.file, found)));
    const name = this.#fragmentsAt(offset)[0]?.heading.name.text;
    if (name !== undefined) {
      const spreads = inAll(documents, (one) =>
        scan(one).spreads.filter(({ text }) => text === name),
      );
      return withDeclaration ? [...this.definition(offset), ...spreads] : spreads;
    }
    const [use, schema] = [this.#useAt(offset), this.#api.placed?.schema];
    if (use === undefined || schema === undefined) return [];
    const word = /(\w+)\W*$/.exec(use.coordinate)?.[1] ?? '';
    const isWanted = (one: Use): boolean =>
      one.coordinate === use.coordinate && (withDeclaration || !one.isDeclaration);
    return inAll(
      [...schemaFiles, ...documents].filter(({ text }) => text.includes(word)),
      (one) => usesIn(one, schema).filter(isWanted),
    );
  }

  outline(): lsp.DocumentSymbol[] {
    const symbol = (name: Word, whole: Stretch, kind: lsp.SymbolKind): lsp.DocumentSymbol => ({
      name: name.text,
      kind,
      range: this.#snapshot.range(this.#file, whole),
      selectionRange: this.#snapshot.range(this.#file, name),
    });
    return regionsOf(this.#file)
      .flatMap((region) => scan(region).headings)
      .map((heading) => ({
        ...symbol(heading.name, heading, KINDS[heading.keyword] ?? SymbolKind.Method),
        detail: heading.on === undefined ? heading.keyword : `fragment on ${heading.on}`,
        children: heading.members.map((member) =>
          symbol(
            member,
            member,
            heading.keyword === 'enum' ? SymbolKind.EnumMember : SymbolKind.Field,
          ),
        ),
      }));
  }

  #regionAt(offset: number): Region | undefined {
    return regionsOf(this.#file).find(({ start, text }) =>
      has(offset)({ start, end: start + text.length }),
    );
  }

  #wordAt(offset: number): Word | undefined {
    const { text } = this.#file;
    let [start, end] = [offset, offset];
    while (/\w/.test(text[start - 1] ?? '')) start--;
    while (/\w/.test(text[end] ?? '')) end++;
    return start === end ? undefined : { start, end, text: text.slice(start, end) };
  }

  /** The definitions of the fragment whose name is at the offset. */
  #fragmentsAt(offset: number): ReturnType<typeof headingsOf> {
    const region = this.#regionAt(offset);
    if (region === undefined) return [];
    const { headings, spreads } = scan(region);
    const names = [
      ...spreads,
      ...headings.filter(({ keyword }) => keyword === 'fragment').map(({ name }) => name),
    ];
    const name = names.find(has(offset))?.text;
    if (name === undefined) return [];
    return headingsOf(this.#api).filter(
      ({ heading }) => heading.keyword === 'fragment' && heading.name.text === name,
    );
  }

  #useAt(offset: number): Use | undefined {
    const [region, word] = [this.#regionAt(offset), this.#wordAt(offset)];
    const schema = region && word && this.#api.placed?.schema;
    return (
      schema && (usesIn(region, schema).find(has(offset)) ?? useInUnfinished(region, word, schema))
    );
  }
}
