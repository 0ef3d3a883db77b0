import { GraphQLError, Kind, parse, Source, type ASTNode, type DocumentNode } from 'graphql';
import { errorAt, type Diagnostic } from '../diagnostics/diagnostic.js';
import type { PositionFinder } from '../ir/position-finder.js';
import type { Position } from '../ir/source.js';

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
  const isOnOneLine = loc.startToken.line === loc.endToken.line;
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
    return parse(source);
  } catch (error) {
    if (error instanceof RangeError) {
      diagnostics.push(errorAt('graphql/too-large', 'This is nested too deeply.', source.place(0)));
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
