import { Kind, type DocumentNode, type Location, type Token } from 'graphql';
import { Parser } from 'graphql/language/parser.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { DEEPEST_NESTING, NESTING, parseSource, type PlacedSource } from '../placed-source.js';

/**
 * Keeps only the places that `findPlace` reads. graphql-js keeps every token and a place for every
 * node, and for a large schema collecting that garbage takes longer than parsing.
 */
class LeanParser extends Parser {
  #depth = 0;

  override node<Node extends { loc?: Location }>(first: Token, node: Node): Node {
    if ('name' in node && 'kind' in node && node.name && node.kind !== Kind.DIRECTIVE) return node;
    const { lastToken, source } = this._lexer;
    const end = first.line === lastToken.line ? lastToken.end : first.end;
    node.loc = { source, start: first.start, end } as Location;
    return node;
  }

  override advanceLexer(): void {
    super.advanceLexer();
    const { lastToken, token } = this._lexer;
    (lastToken as { next: unknown }).next = (token as { prev: unknown }).prev = null;
    this.#depth += NESTING[token.kind] ?? 0;
    if (this.#depth > DEEPEST_NESTING) throw new RangeError();
  }
}

/** As `parseSource`, which is left to explain whatever fails. */
export function parseSchema(
  source: PlacedSource,
  diagnostics: Diagnostic[],
): DocumentNode | undefined {
  try {
    return new LeanParser(source).parseDocument();
  } catch {
    return parseSource(source, diagnostics);
  }
}
