import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { rulesOf } from '../../ir/dialects.js';
import { placeOf, type SourceStatement } from './source-statement.js';
import type { DialectName, Token } from './tokenize.js';

const MOST_NESTED = 64;
/** PGlite runs out of stack soon after this, at a point that differs from run to run. */
const DEEPEST_TREE = 500;
/** A subquery takes about as much stack as this many operators. */
const LEVELS_PER_NESTING = 5;

const OPENS = /^(\(|\[|CASE)$/;
const CLOSES = /^(\)|\]|END)$/;
/** Each of these puts all that came before it one level deeper. */
const JOINS_QUERIES = /^(UNION|INTERSECT|EXCEPT|JOIN)$/;
const OPERATOR = /^([-+*/<>=~!@#%^&|?]|::|NOT|IS|COLLATE|AT)$/;
/** PostgreSQL keeps what these separate in a flat list. */
const SEPARATES = /^(,|;|AND|OR|WHEN|THEN|ELSE|SELECT|FROM|WHERE|ON)$/;

/** The text between one pair of parentheses. */
class Level {
  joins = 0;
  operators = 0;
  /** The deepest level inside the current expression. */
  inner = 0;
  #deepest = 0;

  get depth(): number {
    return this.joins + Math.max(this.#deepest, this.operators + this.inner);
  }

  endExpression(): void {
    this.#deepest = Math.max(this.#deepest, this.operators + this.inner);
    this.operators = this.inner = 0;
  }
}

/** Measures by tokens, since parsers recurse. */
export function depthError(
  statement: SourceStatement,
  dialect: DialectName,
): Diagnostic | undefined {
  const { limitsChains } = rulesOf(dialect);
  const outer: Level[] = [];
  let level = new Level();
  let before: Token | undefined;
  for (const token of statement.tokens) {
    const { key } = token;
    if (OPENS.test(key)) {
      outer.push(level);
      level = new Level();
    } else if (CLOSES.test(key)) {
      const { depth } = level;
      level = outer.pop() ?? new Level();
      level.inner = Math.max(level.inner, depth + LEVELS_PER_NESTING);
    } else if (SEPARATES.test(key)) level.endExpression();
    else if (JOINS_QUERIES.test(key)) level.joins++;
    // An operator such as `||` is a token for each character.
    else if (OPERATOR.test(key) && !(before?.end === token.start && OPERATOR.test(before.key)))
      level.operators++;
    before = token;

    if (outer.length > MOST_NESTED) {
      const message = `This is nested more than the limit of ${MOST_NESTED} levels deep.`;
      return errorAt(
        'sql/too-deep',
        message,
        placeOf(statement, token),
        'Name its parts in a WITH.',
      );
    }
    if (!limitsChains && level.depth > DEEPEST_TREE) {
      const message = `This chain of operators, joins or UNIONs is deeper than the limit of ${DEEPEST_TREE} levels.`;
      const hint = 'Write many rows as one VALUES, and many values as an array.';
      return errorAt('sql/too-deep', message, placeOf(statement, token), hint);
    }
  }
  return undefined;
}
