import { messageOf } from '../values/thrown.js';
import { DatabaseError } from './database-error.js';
import type { SqlResult, WriteResult } from './driver.js';
import {
  BoundRead,
  decodeRows,
  type ReadQuery,
  type ReadStatement,
  type RowDecoder,
} from './read-query.js';
import type { Session } from './session.js';

/** A generated statement. Given a session and its own name, it makes the method that runs it. */
export type QueryDefinition<Method> = (session: Session, name: string) => Method;

/** A method has one parameter at most. Gathering it into a list shows in a loop of inserts. */
type Given = [given?: unknown];

interface Sql<Arguments extends Given> {
  readonly sql: string;
  /** The value for each placeholder. */
  readonly bind?: (...given: Arguments) => unknown[];
}

interface Rows<Row> {
  /** How many columns a row has. */
  readonly width: number;
  readonly decode: RowDecoder<Row>;
}

interface Reads {
  readonly reads: readonly string[];
  readonly single?: boolean;
}

interface Writes {
  readonly writes: readonly string[];
}

type Write<Arguments extends Given, Result> = QueryDefinition<
  (...given: Arguments) => Promise<Result>
>;

function bindValues(bind: Sql<Given>['bind'], given: unknown, name: string): unknown[] {
  try {
    return bind ? bind(given) : [];
  } catch (error) {
    throw new DatabaseError('parameter', `bad parameters: ${messageOf(error)}`, name, error);
  }
}

export function defineRead<Row, Arguments extends Given = []>(
  definition: Sql<Arguments> & Rows<Row> & Reads,
): QueryDefinition<(...given: Arguments) => ReadQuery<Row>>;
export function defineRead<Row>(
  definition: Sql<Given> & Rows<Row> & Reads,
): QueryDefinition<(...given: Given) => ReadQuery<Row>> {
  const { sql, bind, width, reads, decode, single = false } = definition;
  return (session, name) => {
    const base = { name, sql, width, single: false };
    // A migrated table may lack its declared key, so `all` and `watch` never count on it.
    const statement: ReadStatement<Row> = {
      ...base,
      reads,
      decode,
      all: session.prepare(base),
      one: session.prepare({ ...base, single }),
    };
    return (given) => new BoundRead(session, statement, bindValues(bind, given, name));
  };
}

export function defineWrite<Row, Arguments extends Given = []>(
  definition: Sql<Arguments> & Writes & Rows<Row>,
): Write<Arguments, Row[]>;
export function defineWrite<Arguments extends Given = []>(
  definition: Sql<Arguments> & Writes,
): Write<Arguments, WriteResult>;
export function defineWrite<Row>(
  definition: Sql<Given> & Writes & Partial<Rows<Row>>,
): Write<Given, Row[] | WriteResult> {
  const { sql, bind, width = 0, writes, decode } = definition;
  return (session, name) => {
    const statement = { name, sql, width, writes };
    if (decode) {
      const run = session.prepare<SqlResult['rows']>(statement);
      return async (given) => decodeRows(await run(bindValues(bind, given, name)), decode, name);
    }
    const run = session.prepare<WriteResult>(statement);
    // Not `async`: setting up a function that may pause shows in a loop of inserts.
    return (given) => {
      try {
        return Promise.resolve(run(bindValues(bind, given, name)));
      } catch (error) {
        return Promise.reject(error);
      }
    };
  };
}

interface Group<Arguments extends Given> extends Writes {
  readonly statements: readonly Sql<Arguments>[];
}

/** Statements that run as one transaction. Rows are the last one's, and `changes` is their sum. */
export function defineGroup<Row, Arguments extends Given = []>(
  definition: Group<Arguments> & Rows<Row>,
): Write<Arguments, Row[]>;
export function defineGroup<Arguments extends Given = []>(
  definition: Group<Arguments>,
): Write<Arguments, WriteResult>;
export function defineGroup<Row>(
  definition: Group<Given> & Partial<Rows<Row>>,
): Write<Given, Row[] | WriteResult> {
  const { statements, writes, width = 0, decode } = definition;
  return (session, name) => async (given) => {
    const values = statements.map(({ bind }) => bindValues(bind, given, name));
    return session.transaction(async (inside) => {
      let total: SqlResult = { columns: [], rows: [], changes: 0, lastInsertId: 0 };
      for (const [index, { sql }] of statements.entries()) {
        const statement = { name, sql, writes, width: index === values.length - 1 ? width : 0 };
        const result = await inside.execute(statement, values[index]);
        total = { ...result, changes: total.changes + result.changes };
      }
      const { rows, changes, lastInsertId } = total;
      return decode ? decodeRows(rows, decode, name) : { changes, lastInsertId };
    });
  };
}
