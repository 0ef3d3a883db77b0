import {
  GraphQLError,
  Kind,
  Lexer,
  parse,
  Source,
  TokenKind,
  type ASTNode,
  type DocumentNode,
  type Token,
} from 'graphql';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { PositionFinder } from '../ir/position-finder.js';
import type { Position } from '../ir/source.js';

/** How many brackets of any kind may be open at once. */
export const DEEPEST_NESTING = 250;

export const NESTING: Partial<Record<TokenKind, number>> = {
  [TokenKind.BRACE_L]: 1,
  [TokenKind.BRACKET_L]: 1,
  [TokenKind.BRACE_R]: -1,
  [TokenKind.BRACKET_R]: -1,
};

/** GraphQL text that knows where in which file each of its characters stands. */
export class PlacedSource extends Source {
  readonly place: PositionFinder;

  constructor(text: string, place: PositionFinder) {
    super(text);
    this.place = place;
  }
}

/** Where a node was written: at its name, if it has one. Nothing for a node that Tenon made. */
export function findPlace(node: ASTNode | null | undefined): Position | undefined {
  const isMarked = node?.kind === Kind.VARIABLE || node?.kind === Kind.DIRECTIVE;
  const loc = (node && 'name' in node && !isMarked ? (node.name ?? node) : node)?.loc;
  if (!(loc?.source instanceof PlacedSource)) return undefined;
  // A schema's places have no tokens, and end on their first line already.
  const isOnOneLine = !loc.startToken || loc.startToken.line === loc.endToken.line;
  return loc.source.place(loc.start, (isOnOneLine ? loc.end : loc.startToken.end) - loc.start);
}

/** The place of a node that was parsed from a `PlacedSource`. */
export function placeOf(node: ASTNode): Position {
  const place = findPlace(node);
  if (place === undefined) throw new Error(`A ${node.kind} has no place.`);
  return place;
}

/** A node as it was written. */
export function textOf({ loc }: ASTNode): string {
  return loc?.source.body.slice(loc.start, loc.end) ?? '';
}

/** One of graphql-js's messages, with names quoted as in Tenon's own. */
export function reword(message: string): string {
  return message.replace(/^Syntax Error: /, '').replace(/"([^"\n]*)"/g, '`$1`');
}

/** Parses, or adds to `diagnostics` why it cannot. A text of only comments is an empty document. */
export function parseSource(
  source: PlacedSource,
  diagnostics: Diagnostic[],
): DocumentNode | undefined {
  try {
    const document = parse(source);
    let token = document.loc?.startToken;
    const error = nestingError(source, () => (token = token?.next ?? undefined));
    if (error === undefined) return document;
    diagnostics.push(error);
    return undefined;
  } catch (error) {
    if (error instanceof RangeError) {
      const lexer = new Lexer(source);
      const cause = nestingError(source, () => lexer.advance());
      if (cause === undefined) throw error;
      diagnostics.push(cause);
      return undefined;
    }
    if (!(error instanceof GraphQLError)) throw error;
    if (!/[^\s,]/.test(source.body.replace(/#.*/g, ''))) {
      return { kind: Kind.DOCUMENT, definitions: [] };
    }
    const offset = Math.min(error.positions?.[0] ?? 0, source.body.trimEnd().length);
    const message = reword(error.message).replace('<EOF>', 'end of the text');
    diagnostics.push(errorAt('graphql/syntax', message, source.place(offset)));
    return undefined;
  }
}

function nestingError(source: PlacedSource, next: () => Token | undefined): Diagnostic | undefined {
  let depth = 0;
  for (let token = next(); token && token.kind !== TokenKind.EOF; token = next()) {
    depth += NESTING[token.kind] ?? 0;
    if (depth <= DEEPEST_NESTING) continue;
    const message = `This is nested more than ${DEEPEST_NESTING} levels deep.`;
    return errorAt('graphql/too-large', message, source.place(token.start, 1));
  }
  return undefined;
}
