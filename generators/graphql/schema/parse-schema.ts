import {
  Kind,
  TokenKind,
  type DocumentNode,
  type FieldDefinitionNode,
  type InputValueDefinitionNode,
  type Location,
  type Token,
} from 'graphql';
import { Parser } from 'graphql/language/parser.js';
import type { Diagnostic } from '../../diagnostics/diagnostic.js';
import { DEEPEST_NESTING, NESTING, parseSource, type PlacedSource } from '../placed-source.js';

/** Where each list of fields in a file ends, by where it starts. */
export type FieldListEnds = Record<number, number>;

const unread = new WeakMap<readonly unknown[], () => readonly unknown[]>();

/** A type's fields. Those that the parser has passed over are parsed now. */
export function readFields<Field>(fields: readonly Field[] = []): readonly Field[] {
  return (unread.get(fields)?.() as Field[] | undefined) ?? fields;
}

/**
 * Keeps only the places that `findPlace` reads. graphql-js keeps every token and a place for every
 * node, and for a large schema collecting that garbage takes longer than parsing.
 */
class LeanParser extends Parser {
  readonly #source: PlacedSource;
  readonly #ends: FieldListEnds;
  #depth = 0;

  constructor(source: PlacedSource, ends: FieldListEnds) {
    super(source);
    this.#source = source;
    this.#ends = ends;
  }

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

  override parseFieldsDefinition(): FieldDefinitionNode[] {
    return this.#fields((parser) => Parser.prototype.parseFieldsDefinition.call(parser));
  }

  override parseInputFieldsDefinition(): InputValueDefinitionNode[] {
    return this.#fields((parser) => Parser.prototype.parseInputFieldsDefinition.call(parser));
  }

  #fields<Field>(parse: (parser: LeanParser) => Field[]): Field[] {
    const { kind, start } = this._lexer.token;
    if (kind !== TokenKind.BRACE_L) return [];
    const end = this.#ends[start];
    if (end === undefined) {
      const fields = parse(this);
      this.#ends[start] = this._lexer.lastToken.end;
      return fields;
    }
    // It is not empty, since an extension that adds nothing is an error.
    const standIn = new Array<Field>(1);
    unread.set(standIn, () => parse(new LeanParser(this.#source, {}).#goTo(start)));
    this.#goTo(end);
    return standIn;
  }

  #goTo(offset: number): this {
    const { line } = this._lexer;
    const before = { kind: TokenKind.SOF, start: offset, end: offset, line, next: null };
    this._lexer.token = before as Token;
    this.#depth = 0;
    this.advanceLexer();
    return this;
  }
}

/**
 * As `parseSource`, which is left to explain whatever fails. The lists of fields that are in `ends`
 * are passed over, and left to `readFields`. The others are added to it.
 */
export function parseSchema(
  source: PlacedSource,
  diagnostics: Diagnostic[],
  ends: FieldListEnds,
): DocumentNode | undefined {
  try {
    return new LeanParser(source, ends).parseDocument();
  } catch {
    return parseSource(source, diagnostics);
  }
}
