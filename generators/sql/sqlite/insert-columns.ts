import type { Edit } from '../text/edited-text.js';
import type { Placeholder } from '../text/placeholders.js';
import type { SourceStatement } from '../text/source-statement.js';
import {
  closingParen,
  findOutsideParens,
  hasKeys,
  listItems,
  qualifiedName,
  unquote,
} from '../text/tokens.js';
import type { Catalog } from './catalog.js';

export interface InsertColumns {
  /** Adds the column list that the statement leaves out. */
  readonly edits: readonly Edit[];
  /** SQLDelight's `VALUES ?`, and how many values it stands for. */
  readonly wholeRow?: { readonly placeholder: Placeholder; readonly count: number };
}

/** A migrated table may hold its columns in another order, so an insert must name them. */
export function insertColumns(
  { tokens }: SourceStatement,
  placeholders: readonly Placeholder[],
  catalog: Catalog,
  quote: (name: string) => string,
): InsertColumns {
  const into = findOutsideParens(tokens, ({ key }) => key === 'INTO');
  const target =
    into < 1 || tokens[0]?.key === 'VACUUM' ? undefined : qualifiedName(tokens, into + 1);
  if (target === undefined) return { edits: [] };
  const next = target.next + (hasKeys(tokens, target.next, 'AS') ? 2 : 0);
  const isListed = hasKeys(tokens, next, '(');
  const names = isListed
    ? listItems(tokens, next).flatMap((item) => item.slice(0, 1).map(unquote))
    : (catalog.table(target)?.stored ?? [])
        .filter(({ hidden, generated }) => !hidden && !generated)
        .map(({ name }) => name);

  const end = tokens[next - 1]?.end ?? 0;
  const needsList = !isListed && names.length > 0 && !hasKeys(tokens, next, 'DEFAULT');
  const edits = needsList ? [{ start: end, end, text: ` (${names.map(quote).join(', ')})` }] : [];
  const values = isListed ? closingParen(tokens, next) + 1 : next;
  const placeholder = placeholders.find(({ start }) => start === tokens[values + 1]?.start);
  return hasKeys(tokens, values, 'VALUES') && placeholder !== undefined
    ? { edits, wholeRow: { placeholder, count: Math.max(names.length, 1) } }
    : { edits };
}
