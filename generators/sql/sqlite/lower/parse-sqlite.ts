import { parse, type Statement } from 'sql-parser-cst';
import { CannotFollow, type Expr, type QueryNode } from '../../infer/query-tree.js';
import { applyEdits } from '../../text/edited-text.js';
import { parserWorkarounds } from './parser-workarounds.js';
import type { Lowering } from './lower-expression.js';
import { lowerStatement } from './lower-query.js';

/** The parameter node of each `?`, by its offset. */
export type ParameterNodes = ReadonlyMap<number, Expr>;

export type Parsed = QueryNode | CannotFollow;

interface Request {
  readonly sql: string;
  readonly parameters: ParameterNodes;
  resolve(parsed: Parsed): void;
  reject(error: unknown): void;
}

/** Large enough to share the parser's setup, and small enough that one failure costs little. */
const BATCH_SIZE = 50;
/** The parser accepts `1_000`, but as a number with an alias. */
const MISREAD = /\b\d\w*_[\da-f]/i;
const waiting: Request[] = [];

/** Parses a statement that SQLite has accepted. */
export function parseSqlite(sql: string, parameters: ParameterNodes = new Map()): Parsed {
  let source = applyEdits(sql, []);
  let statements = statementsOf(sql);
  if (statements instanceof CannotFollow || MISREAD.test(sql)) {
    source = applyEdits(sql, parserWorkarounds(sql));
    statements = statementsOf(source.text);
  }
  if (statements instanceof CannotFollow) return statements;
  return lower(statements[0], { sql, parameters }, source.original);
}

/**
 * Like `parseSqlite`, but batches the statements that are requested together. The parser sets up
 * its whole grammar on each call, which takes as long as parsing one statement.
 */
export function parseSqliteSoon(sql: string, parameters: ParameterNodes): Promise<Parsed> {
  if (waiting.length === 0) queueMicrotask(parseWaiting);
  return new Promise((resolve, reject) => waiting.push({ sql, parameters, resolve, reject }));
}

function parseWaiting(): void {
  while (waiting.length > 0) {
    const batch = waiting.splice(0, BATCH_SIZE);
    const statements = statementsOf(batch.map(({ sql }) => sql).join(';'));
    let next = 0;
    batch.forEach((request, index) => {
      const start = next;
      next += request.sql.length + 1;
      try {
        request.resolve(
          statements instanceof CannotFollow ||
            statements.length !== batch.length ||
            MISREAD.test(request.sql)
            ? parseSqlite(request.sql, request.parameters)
            : lower(statements[index], request, (offset) => offset - start),
        );
      } catch (error) {
        request.reject(error);
      }
    });
  }
}

function statementsOf(text: string): Statement[] | CannotFollow {
  try {
    return parse(text, { dialect: 'sqlite', includeRange: true, paramTypes: ['?'] }).statements;
  } catch (error) {
    const word = /Unexpected "(.*)"/.exec(String(error))?.[1];
    return new CannotFollow(word === undefined ? 'this syntax' : `the syntax at \`${word}\``);
  }
}

/** `original` turns the parser's offsets into those of `sql`. */
function lower(
  statement: Statement | undefined,
  { sql, parameters }: Omit<Lowering, 'spanOf'>,
  original: (offset: number) => number,
): Parsed {
  if (statement === undefined) return new CannotFollow('this syntax');
  const spanOf: Lowering['spanOf'] = ({ range: [start, end] = [0, 0] }) => ({
    start: original(start),
    end: original(end - 1) + 1,
  });
  try {
    return lowerStatement(statement, { sql, spanOf, parameters });
  } catch (error) {
    if (error instanceof CannotFollow) return error;
    throw error;
  }
}
