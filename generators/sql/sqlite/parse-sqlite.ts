import { parse } from 'sql-parser-cst';
import { CannotFollow, type Expr, type Query } from '../infer/query-tree.js';
import { applyEdits } from '../text/edited-text.js';
import { disguises } from './disguises.js';
import type { Lowering } from './lower-expression.js';
import { lowerStatement } from './lower-query.js';

/** The parameter node of each `?`, by its offset. */
export type ParameterNodes = ReadonlyMap<number, Expr>;

/** Parses a statement that SQLite has accepted. */
export function parseSqlite(
  sql: string,
  parameters: ParameterNodes = new Map(),
): Query | CannotFollow {
  let parsed = applyEdits(sql, []);
  const run = (): ReturnType<typeof parse> =>
    parse(parsed.text, { dialect: 'sqlite', includeRange: true, paramTypes: ['?'] });
  let program;
  try {
    program = run();
  } catch {
    try {
      parsed = applyEdits(sql, disguises(sql));
      program = run();
    } catch (error) {
      const word = /Unexpected "(.*)"/.exec(String(error))?.[1];
      return new CannotFollow(word === undefined ? 'this syntax' : `the syntax at \`${word}\``);
    }
  }
  const spanOf: Lowering['spanOf'] = ({ range: [start, end] = [0, 0] }) => ({
    start: parsed.original(start),
    end: parsed.original(end - 1) + 1,
  });
  try {
    const [statement] = program.statements;
    if (statement === undefined) return new CannotFollow('this syntax');
    return lowerStatement(statement, { sql, spanOf, parameters });
  } catch (error) {
    if (error instanceof CannotFollow) return error;
    throw error;
  }
}
