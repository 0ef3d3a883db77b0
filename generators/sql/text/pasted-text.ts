import { warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { SourceStatement } from './source-statement.js';

/** The spaces and quotes that come with text copied from a document or a web page. */
const PASTED = /[\p{Zs}\u200b\u2018\u2019\u201c\u201d]/u;

export const PASTED_HINT = 'Type a plain space or quote here.';

/** The first such character that is in a name without quotes. `code` is like `U+00A0`. */
export function findPasted({
  tokens,
  locate,
}: SourceStatement): { code: string; at: Diagnostic['at'] } | undefined {
  const token = tokens.find(({ kind, text }) => kind === 'word' && PASTED.test(text));
  if (token === undefined) return undefined;
  const index = token.text.search(PASTED);
  const digits = token.text.charCodeAt(index).toString(16).toUpperCase().padStart(4, '0');
  return { code: `U+${digits}`, at: locate(token.start + index, 1) };
}

/** In a table's definition the engine may accept it, and make a column named `title TEXT NOT NULL`. */
export function pastedWarning(statement: SourceStatement): Diagnostic | undefined {
  const isTable = statement.tokens.slice(1, 3).some(({ key }) => key === 'TABLE');
  const pasted = isTable ? findPasted(statement) : undefined;
  if (pasted === undefined) return undefined;
  const message = `This character (${pasted.code}) is taken for part of a name.`;
  return warningAt('sql/pasted-character', message, pasted.at, PASTED_HINT);
}
