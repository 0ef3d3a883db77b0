import type { Star } from '../infer/scope.js';
import { applyEdits, type Edit } from '../text/edited-text.js';
import { codeTokens, type Token } from '../text/tokenize.js';
import { closingParen, hasKeys, isName, quoteName } from '../text/tokens.js';
import type { SchemaContext } from './schema-context.js';
import { exactName } from './touched-tables.js';

/**
 * Lists the columns of each `*` and each INSERT, because a migrated table may have them in another
 * order, or have more while an older version of the app still runs. A rewrite is kept only if
 * PostgreSQL describes it exactly as it does the original.
 */
export async function expandColumns(
  sql: string,
  stars: readonly Star[],
  context: SchemaContext,
): Promise<string> {
  const { describeCache, isReserved } = context;
  const quote = (name: string): string =>
    /^[a-z_][a-z\d_]*$/.test(name) && !isReserved(name) ? name : quoteName(name);
  const gap = (at: number): string => (/\w/.test(sql[at] ?? '') ? ' ' : '');
  const starEdits = stars
    .filter(({ span, columns }) => span.start >= 0 && columns.length > 0)
    .map(({ span, columns }): Edit => {
      const names = columns.map(({ table, name }) =>
        [table && quote(table), name === undefined ? '*' : quote(name)].filter(Boolean).join('.'),
      );
      return { ...span, text: gap(span.start - 1) + names.join(', ') + gap(span.end) };
    });
  const listEdits = insertLists(codeTokens(sql, 'postgres'), context, quote);
  const original = JSON.stringify(await describeCache.describe(sql));
  for (const edits of [[...starEdits, ...listEdits], starEdits, listEdits]) {
    const { text } = applyEdits(sql, edits);
    if (JSON.stringify(await describeCache.describe(text)) === original) return text;
  }
  return sql;
}

function insertLists(
  tokens: readonly Token[],
  { catalog }: SchemaContext,
  quote: (name: string) => string,
): Edit[] {
  return tokens.flatMap((_, index) => {
    if (!hasKeys(tokens, index, 'INSERT', 'INTO')) return [];
    const parts = tokens.slice(index + 2, index + (hasKeys(tokens, index + 3, '.') ? 5 : 3));
    const [name = '', schema] = parts.filter(isName).map(exactName).reverse();
    let next = index + 2 + parts.length;
    if (hasKeys(tokens, next, 'AS')) next += 2;
    const columns = catalog.columnsOf({ kind: 'table', name, schema });
    if (!columns || hasKeys(tokens, next, '(') || hasKeys(tokens, next, 'DEFAULT')) return [];
    // A row may have fewer values than the table has columns.
    const count = hasKeys(tokens, next, 'VALUES', '(') ? countValues(tokens, next + 1) : undefined;
    const end = tokens[next - 1]?.end ?? 0;
    return { start: end, end, text: ` (${columns.slice(0, count).map(quote).join(', ')})` };
  });
}

function countValues(tokens: readonly Token[], open: number): number {
  let depth = 0;
  return (
    tokens.slice(open, closingParen(tokens, open)).filter(({ key }) => {
      if (key === '(' || key === '[') depth++;
      else if (key === ')' || key === ']') depth--;
      return key === ',' && depth === 1;
    }).length + 1
  );
}
