import { applyEdits, type Edit } from './edited-text.js';
import type { SourceStatement } from './source-statement.js';
import { codeTokens, type DialectName } from './tokenize.js';

/** The statement as if it had been written with these edits. Its positions still point into the user's file. */
export function rewriteStatement(
  statement: SourceStatement,
  edits: readonly Edit[],
  dialect: DialectName,
): SourceStatement {
  if (edits.length === 0) return statement;
  const { file, start, locate } = statement;
  const { text, original } = applyEdits(file.text, edits);
  const end = statement.end + text.length - file.text.length;
  return {
    ...statement,
    end,
    file: { ...file, text },
    tokens: codeTokens(text.slice(start, end), dialect).map((token) => ({
      ...token,
      start: token.start + start,
      end: token.end + start,
    })),
    locate: (offset, length) => locate(original(offset), length),
  };
}
