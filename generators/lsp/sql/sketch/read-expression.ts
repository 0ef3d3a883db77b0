import type { Expr } from '../../../sql/infer/query-tree.js';
import type { Token } from '../../../sql/text/tokenize.js';
import { isName } from '../../../sql/text/tokens.js';
import { keywords, type Reader } from './reader.js';

/** After these, a value is expected. The second set can also be columns' names. */
const OPERATORS = keywords(
  'AND OR NOT IS IN BETWEEN CASE WHEN THEN ELSE EXISTS DISTINCT ALL FROM BY',
);
const LOOSE_OPERATORS = keywords('LIKE ILIKE GLOB MATCH REGEXP ESCAPE TO ZONE FOR');
/** The functions and the like whose parentheses may hold a FROM or a WHERE of their own. */
const HOLDS_CLAUSES = keywords('FILTER OVER GROUP EXTRACT SUBSTRING TRIM OVERLAY');
const VALUE_WORDS = keywords('NULL TRUE FALSE END DEFAULT');

export function startsQuery(reader: Reader, ahead = 0): boolean {
  return /^(SELECT|WITH|VALUES)$/.test(reader.key(ahead));
}

export interface Expression {
  /** The column references and subqueries in it. */
  readonly parts: Expr[];
  /** A name at its end that follows a value, with or without AS. */
  readonly alias?: Token | undefined;
}

interface Bounds {
  readonly endsAtComma?: boolean;
  /** It is in parentheses that are closed, so no keyword ends it. */
  readonly isEnclosed?: boolean;
  readonly isAfterValue?: boolean;
}

/** Reads up to the next clause, with no regard for whether the tokens make an expression. */
export function readExpression(reader: Reader, bounds: Bounds = {}): Expression {
  const parts: Expr[] = [];
  let { isAfterValue = false } = bounds;
  let alias: Token | undefined;
  let brackets = 0;
  for (let token = reader.peek(); token && !reader.isAtEnd; token = reader.peek()) {
    const { key } = token;
    const isClause = reader.startsClause(isAfterValue);
    if (isClause ? !bounds.isEnclosed : key === ',' && bounds.endsAtComma && brackets <= 0) break;
    alias = undefined;
    if (key === '(') {
      parts.push(...readParentheses(reader));
      isAfterValue = true;
    } else if (key === 'AS' || key === '::' || key === 'COLLATE') {
      reader.index++;
      const name = reader.takeDottedName().at(-1);
      if (key === 'AS') alias = name;
      isAfterValue = true;
    } else if (key === ':' && reader.peek(1)?.start === token.end && isName(reader.peek(1))) {
      reader.index += 2;
      isAfterValue = true;
    } else if (isClause || OPERATORS.has(key) || (isAfterValue && LOOSE_OPERATORS.has(key))) {
      reader.index++;
      isAfterValue = key === 'NOT' && isAfterValue;
    } else if (!isName(token) || VALUE_WORDS.has(key)) {
      reader.index++;
      brackets += Number(key === '[') - Number(key === ']');
      isAfterValue = token.kind !== 'symbol' || key === ']' || (key === '*' && !isAfterValue);
    } else if (isAfterValue && reader.key(1) !== '.') {
      reader.index++;
      alias = token;
    } else {
      parts.push(...readName(reader));
      isAfterValue = true;
    }
  }
  return { parts, alias };
}

export function readParentheses(reader: Reader): Expr[] {
  const isEnclosed = !reader.hasOpenParenthesis || HOLDS_CLAUSES.has(reader.key(-1));
  reader.index++;
  const parts: Expr[] = startsQuery(reader) ? [{ kind: 'exists', query: reader.query() }] : [];
  parts.push(...readExpression(reader, { isEnclosed }).parts);
  reader.take(')');
  return parts;
}

/** A column, the star of a table, one of sqlc's macros, or the name of a function. */
function readName(reader: Reader): Expr[] {
  const names = reader.takeDottedName();
  const [last, before] = names.toReversed();
  const next = reader.peek();
  if (last === undefined) return [];
  if (reader.key(-1) === '.') {
    return next && reader.take('*') ? [reader.column(next, last)] : [];
  }
  if (next?.key !== '(') return [reader.column(last, before)];
  if (before?.key !== 'SQLC') return [];
  const [argument] = reader.takeNameList();
  const star = { ...next, text: '*', key: '*' };
  return last.key === 'EMBED' && argument ? [reader.column(star, argument)] : [];
}
