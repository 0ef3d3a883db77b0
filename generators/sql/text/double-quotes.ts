import type { Edit } from './edited-text.js';
import type { Token } from './tokenize.js';
import { closingParen, hasKeys, quoteString, unquote } from './tokens.js';

const MISQUOTED = /^(?:.*: )?no such column: "(.*)" - should this be a string literal/s;

/** The double-quoted text in SQLite's "no such column" message, if the message is of that kind. */
export function misquotedText(message: string): string | undefined {
  return MISQUOTED.exec(message)?.[1];
}

export function isDoubleQuoted({ kind, text }: Token): boolean {
  return kind === 'quoted' && text.startsWith('"');
}

/** Turns `"text"` into `'text'`. */
export function asString(token: Token): Edit {
  return { start: token.start, end: token.end, text: quoteString(unquote(token)) };
}

/**
 * The double-quoted tokens that must be strings, because no column can be in scope where they
 * stand.
 */
export function certainStrings(tokens: readonly Token[]): Token[] {
  return tokens.flatMap(({ key }, index) => {
    if (key === 'RAISE' && hasKeys(tokens, index + 1, '(')) {
      const [message, close] = tokens.slice(index + 4, index + 6);
      return message && close?.key === ')' && isDoubleQuoted(message) ? [message] : [];
    }
    if (key !== 'VALUES' || tokens.slice(0, index).some((token) => token.key === 'SELECT'))
      return [];
    if (!['INSERT', 'REPLACE'].includes(tokens[0]?.key ?? '')) return [];
    let end = closingParen(tokens, index + 1);
    while (hasKeys(tokens, end + 1, ',', '(')) end = closingParen(tokens, end + 2);
    const rows = tokens.slice(index, end);
    return rows.some((token) => token.key === 'SELECT') ? [] : rows.filter(isDoubleQuoted);
  });
}
