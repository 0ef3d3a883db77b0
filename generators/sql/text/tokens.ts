import type { Token } from './tokenize.js';

/** Whether the token can be a name. */
export function isName(token: Token | undefined): token is Token {
  return token?.kind === 'word' || token?.kind === 'quoted';
}

/** A name or a string without its quotes. */
export function unquote({ kind, text }: Token): string {
  if (kind !== 'quoted' && kind !== 'string') return text;
  const quote = text.charAt(0);
  const inner = text.slice(1, -1);
  return quote === '[' ? inner : inner.replaceAll(quote + quote, quote);
}

/** SQLite ignores the case of ASCII letters in names, and of no others. */
export function foldCase(name: string): string {
  if (!/[\u0080-\uffff]/.test(name)) return name.toLowerCase();
  return name.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());
}

export function quoteName(name: string): string {
  return `"${name.replaceAll('"', '""')}"`;
}

export function quoteString(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Whether these keywords and symbols start at `index`. */
export function hasKeys(tokens: readonly Token[], index: number, ...keys: string[]): boolean {
  return keys.every((key, offset) => tokens[index + offset]?.key === key);
}

/** The index after these keywords if they start at `index`, or else `index`. */
export function skipKeys(tokens: readonly Token[], index: number, ...keys: string[]): number {
  return hasKeys(tokens, index, ...keys) ? index + keys.length : index;
}

/** The index of the `)` that closes the `(` at `open`, or the length when there is none. */
export function closingParen(tokens: readonly Token[], open: number): number {
  let depth = 0;
  for (let index = open; index < tokens.length; index++) {
    const key = tokens[index]?.key;
    if (key === '(') depth++;
    else if (key === ')' && --depth === 0) return index;
  }
  return tokens.length;
}

/** The index of the first token outside parentheses that passes the test, or -1. */
export function findOutsideParens(
  tokens: readonly Token[],
  test: (token: Token, index: number) => boolean,
): number {
  for (let index = 0; index < tokens.length; index++) {
    const token = tokens[index];
    if (token !== undefined && test(token, index)) return index;
    if (token?.key === '(') index = closingParen(tokens, index);
  }
  return -1;
}

/** The items of the list whose `(` is at `open`. Commas in a type such as `Map<K, V>` stay. */
export function listItems(tokens: readonly Token[], open: number): Token[][] {
  const items: Token[][] = [[]];
  let parens = 0;
  let angles = 0;
  for (const token of tokens.slice(open + 1, closingParen(tokens, open))) {
    if (token.key === '(') parens++;
    else if (token.key === ')') parens--;
    else if (parens === 0 && token.key === '<') angles++;
    else if (parens === 0 && token.key === '>' && angles > 0) angles--;
    if (token.key === ',' && parens === 0 && angles === 0) items.push([]);
    else items.at(-1)?.push(token);
  }
  return items.filter((item) => item.length > 0);
}

export interface QualifiedName {
  readonly token: Token;
  readonly name: string;
  readonly schema?: string;
  /** The index of the token that follows. */
  readonly next: number;
}

/** Reads `name` or `schema.name`. */
export function qualifiedName(tokens: readonly Token[], index: number): QualifiedName | undefined {
  const [first, dot, second] = tokens.slice(index, index + 3);
  if (first === undefined || first.kind === 'symbol') return undefined;
  return dot?.key === '.' && second !== undefined
    ? { token: second, name: unquote(second), schema: unquote(first), next: index + 3 }
    : { token: first, name: unquote(first), next: index + 1 };
}
