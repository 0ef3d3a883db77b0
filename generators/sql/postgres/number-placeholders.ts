import type { Edit } from '../text/edited-text.js';
import { readMarks, type Placeholder } from '../text/placeholders.js';
import type { SourceStatement } from '../text/source-statement.js';
import type { Token } from '../text/tokenize.js';
import { hasKeys } from '../text/tokens.js';

/** After these words, as after an operator, a `?` is a value and not JSON's operator. */
const BEFORE_VALUE =
  /^(SELECT|WHERE|AND|OR|NOT|ON|HAVING|WHEN|THEN|ELSE|CASE|LIKE|ILIKE|BETWEEN|IN|LIMIT|OFFSET|FROM|ZONE|RETURNING|ESCAPE|[^\w)\]])$/;

export interface Numbered {
  /** One for each parameter, in the order of their numbers. */
  readonly placeholders: readonly Placeholder[];
  /** Edits that rewrite each placeholder as `$1`, and each list as `= ANY($1)`. */
  readonly edits: readonly Edit[];
  /** The placeholders that IS NULL tests. PostgreSQL cannot infer a type from those. */
  readonly untyped: ReadonlyMap<Edit, number>;
  /** Each `sqlc.slice` that is not alone in the parentheses of an IN. */
  readonly misplaced: readonly Placeholder[];
}

/** Numbers a statement's parameters. Those that the user numbered stay in their order. */
export function numberPlaceholders(statement: SourceStatement): Numbered {
  const { tokens, file } = statement;
  const places = [...readMarks(statement, 'postgres').placeholders, ...questionMarks(tokens)];
  const rank = ({ identity }: Placeholder): number =>
    Number(/^number (\d+)/.exec(identity)?.[1] ?? 1e6);
  places.sort((a, b) => rank(a) - rank(b) || a.start - b.start);
  const identities = [...new Set(places.map(({ identity }) => identity))];
  const untyped = new Map<Edit, number>();
  const misplaced: Placeholder[] = [];

  const edits = places.map((place): Edit => {
    const { start, end, list } = place;
    const index = identities.indexOf(place.identity);
    const first = tokens.findIndex((token) => token.start === start);
    const next = tokens.findIndex((token) => token.end === end) + 1;
    const gap = (at: number): string => (/[\w$]/.test(file.text[at] ?? '') ? ' ' : '');
    const isWrapped =
      list === 'wrapped' && hasKeys(tokens, first - 2, 'IN', '(') && hasKeys(tokens, next, ')');
    if (list === 'bare' || isWrapped) {
      const at = first - (isWrapped ? 2 : 1);
      const isNegated = hasKeys(tokens, at - 1, 'NOT');
      return {
        start: tokens[isNegated ? at - 1 : at]?.start ?? start,
        end: isWrapped ? (tokens[next]?.end ?? end) : end,
        text: `${isNegated ? '<> ALL' : '= ANY'}($${index + 1})`,
      };
    }
    // sqlc's users also write `= ANY(sqlc.slice(x))`, which is an array already.
    if (list && !/^(ANY|ALL|SOME|UNNEST)$/.test(tokens[first - 2]?.key ?? ''))
      misplaced.push(place);
    const edit = { start, end, text: `${gap(start - 1)}$${index + 1}${gap(end)}` };
    if (hasKeys(tokens, next, 'IS', 'NULL') || hasKeys(tokens, next, 'IS', 'NOT', 'NULL'))
      untyped.set(edit, index);
    return edit;
  });

  const placeholders = identities.flatMap((identity): Placeholder[] => {
    const own = places.filter((place) => place.identity === identity);
    return own.slice(0, 1).map(({ start, end, name }) => ({
      start,
      end,
      identity,
      ...(name !== undefined && { name }),
      ...(own.some(({ nullable }) => nullable) && { nullable: true }),
    }));
  });
  return { placeholders, edits, untyped, misplaced };
}

function questionMarks(tokens: readonly Token[]): Placeholder[] {
  return tokens.flatMap(({ key, start, end }, index): Placeholder[] => {
    const before = tokens[index - 1];
    if (key !== '?' || !BEFORE_VALUE.test(before?.key ?? '')) return [];
    // The operators `@?` and `?`, the latter after a parameter.
    if (before?.key === '?' || (before?.key === '@' && before.end === start)) return [];
    return [{ start, end, identity: `at ${start}`, ...(before?.key === 'IN' && { list: 'bare' }) }];
  });
}
