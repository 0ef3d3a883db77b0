import { CannotFollow, type Expr } from '../../infer/query-tree.js';
import { readDefinition } from '../../text/definition.js';
import { codeTokens, type Token } from '../../text/tokenize.js';
import { closingParen, findOutsideParens, foldCase, hasKeys, unquote } from '../../text/tokens.js';
import { parseSqlite } from '../lower/parse-sqlite.js';

/**
 * Constraints on values that only the CREATE TABLE text shows, since no pragma reports them. Keys
 * are case-folded column names.
 */
export interface TableRules {
  /** The only strings that a CHECK lets a column hold. */
  readonly literals: ReadonlyMap<string, readonly string[]>;
  /** The columns that a CHECK keeps from being NULL. */
  readonly filled: ReadonlySet<string>;
  readonly generated: ReadonlyMap<string, Expr>;
}

export function tableRules(sql: string): TableRules {
  const literals = new Map<string, readonly string[]>();
  const filled = new Set<string>();
  const generated = new Map<string, Expr>();
  const rules = { literals, filled, generated };
  if (!/CHECK|AS\s*\(/i.test(sql)) return rules;
  const tokens = codeTokens(sql);
  const parenthesised = (within: readonly Token[], open: number): Expr | undefined =>
    parseExpression(sql.slice(within[open]?.start, within[closingParen(within, open)]?.end));

  const checks = tokens.flatMap((_, index) =>
    hasKeys(tokens, index, 'CHECK', '(') ? (parenthesised(tokens, index + 1) ?? []) : [],
  );
  for (const check of checks.flatMap(conjuncts)) {
    const tested = check.kind === 'not' ? testedForNull(check.operand) : undefined;
    if (tested !== undefined) filled.add(tested);
    const choice = choiceIn(check);
    if (choice === undefined || choice.values.length === 0) continue;
    const before = literals.get(choice.column) ?? choice.values;
    literals.set(
      choice.column,
      before.filter((value) => choice.values.includes(value)),
    );
  }
  for (const { name, tokens: own } of readDefinition(tokens)?.columns ?? []) {
    const column = foldCase(unquote(name));
    // Under a collation such as NOCASE, 'DRAFT' passes a check for 'draft', so the literals are not
    // exact.
    if (hasCollation(own)) literals.delete(column);
    const as = findOutsideParens(own, (_, index) => hasKeys(own, index, 'AS', '('));
    const expr = as === -1 ? undefined : parenthesised(own, as + 1);
    if (expr !== undefined) generated.set(column, expr);
  }
  return rules;
}

/**
 * Parses an expression from the schema. Returns `undefined` if it is unsupported or involves a
 * collation.
 */
export function parseExpression(text: string): Expr | undefined {
  const query = hasCollation(codeTokens(text)) ? undefined : parseSqlite(`SELECT ${text}`);
  const item =
    query instanceof CannotFollow || query?.kind !== 'select' ? undefined : query.items[0];
  return item?.kind === 'value' ? item.value : undefined;
}

function hasCollation(tokens: readonly Token[]): boolean {
  return tokens.some(({ key }, index) => key === 'COLLATE' && tokens[index + 1]?.key !== 'BINARY');
}

function conjuncts(expr: Expr): readonly Expr[] {
  return expr.kind === 'and' ? expr.operands.flatMap(conjuncts) : [expr];
}

function testedForNull(expr: Expr): string | undefined {
  if (expr.kind !== 'is' || expr.left.kind !== 'column') return undefined;
  return expr.right.kind === 'literal' && expr.right.type === 'null'
    ? foldCase(expr.left.name)
    : undefined;
}

/** Reads `c IN ('a', 'b')`, `c = 'a'`, `c IS NULL`, and these joined by OR. */
function choiceIn(expr: Expr): { column: string; values: string[] } | undefined {
  if (expr.kind === 'or') {
    const choices = expr.operands.map(choiceIn);
    const column = choices[0]?.column;
    if (column === undefined || choices.some((choice) => choice?.column !== column))
      return undefined;
    return { column, values: choices.flatMap((choice) => choice?.values ?? []) };
  }
  const tested = testedForNull(expr);
  if (tested !== undefined) return { column: tested, values: [] };
  const [operand, ...items] =
    expr.kind === 'in'
      ? [expr.operand, ...expr.items]
      : expr.kind === 'equals'
        ? [expr.left, expr.right]
        : [];
  const values = items.flatMap((item) =>
    item.kind === 'literal' && typeof item.value === 'string' ? item.value : [],
  );
  // A NULL in the list makes the test NULL for any other value, which a CHECK lets through.
  if (operand?.kind !== 'column' || values.length < items.length) return undefined;
  return { column: foldCase(operand.name), values };
}
