import type { Edit } from '../../text/edited-text.js';
import { codeTokens, type Token } from '../../text/tokenize.js';
import { hasKeys, isName, quoteName } from '../../text/tokens.js';

const JOIN_WORD = /^(NATURAL|LEFT|RIGHT|FULL|INNER|CROSS|OUTER)$/;
const BEFORE_OPERAND =
  /^(SELECT|DISTINCT|ALL|FROM|JOIN|INTO|UPDATE|SET|AS|ON|WHERE|HAVING|BY|AND|OR|IS|IN|BETWEEN|CASE|WHEN|THEN|ELSE|RETURNING|WITH|RECURSIVE|[^\w)])$/;

/**
 * Rewrites syntax that SQLite accepts but sql-parser-cst rejects. Later steps map offsets back to
 * the original text.
 */
export function parserWorkarounds(sql: string): Edit[] {
  const tokens = codeTokens(sql);
  return tokens.flatMap(({ key, kind, text, start, end }, index): Edit[] => {
    const [before, after] = [tokens[index - 1]?.key, tokens[index + 1]?.key];
    const as = (other: string): Edit[] => [{ start, end, text: other }];
    if (text === '?' && (after === 'PRECEDING' || after === 'FOLLOWING')) return as('1');
    if (text === '?' && before === 'ESCAPE') return as("'?'");
    if (kind === 'number' && text.includes('_')) return as(text.replaceAll('_', ''));
    // The parser takes no COLLATE in some places, and a collation has no bearing on types.
    if (key === 'COLLATE' || before === 'COLLATE') return as('');
    if (key === 'ALL' && before === '(') return as('');
    if (kind === 'word' && (text.includes('$') || isKeywordAsName(tokens, index)))
      return as(quoteName(text));
    // `x IN ()` is false even when x is NULL, and so is IN with a subquery that returns no rows.
    if (key === ')' && hasKeys(tokens, index - 2, 'IN', '(')) return as('SELECT 0 WHERE 0)');
    return [];
  });
}

/** SQLite lets these keywords be names, as in a table called `groups` or `match`. */
function isKeywordAsName(tokens: readonly Token[], index: number): boolean {
  const key = tokens[index]?.key ?? '';
  const next = tokens[index + 1];
  if (JOIN_WORD.test(key)) {
    const end = tokens.slice(index, index + 4).find((token) => !JOIN_WORD.test(token.key));
    return end?.key !== 'JOIN' || startsOperand(tokens, index);
  }
  switch (key) {
    case 'GROUPS':
      return (
        !tokens
          .slice(index + 1, index + 4)
          .some((token) => /^(PRECEDING|CURRENT)$/.test(token.key)) &&
        !(next?.key === 'BETWEEN' && tokens[index + 3]?.key === 'FOLLOWING')
      );
    case 'WINDOW':
      return !(isName(next) && hasKeys(tokens, index + 2, 'AS', '('));
    case 'INDEXED':
      return startsOperand(tokens, index);
    case 'CAST':
    case 'RAISE':
      return next?.key !== '(' || tokens[index - 1]?.key === 'INTO';
    default:
      return /^(LIKE|GLOB|MATCH|REGEXP)$/.test(key) && startsOperand(tokens, index);
  }
}

function startsOperand(tokens: readonly Token[], index: number): boolean {
  const before = tokens[index - 1]?.key ?? '';
  return before === 'NOT' ? startsOperand(tokens, index - 1) : BEFORE_OPERAND.test(before);
}
