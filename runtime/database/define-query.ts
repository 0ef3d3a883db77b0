import { DatabaseError, messageOf } from './database-error.js';
import type { SqlResult, WriteResult } from './driver.js';
import { BoundRead, decodeRows, type ReadQuery, type RowDecoder } from './read-query.js';
import type { Session, SessionStatement } from './session.js';

/** A generated statement. Given a session and its own name, it makes the method that runs it. */
export type QueryDefinition<Method> = (session: Session, name: string) => Method;

interface Sql<Arguments extends unknown[]> {
  readonly sql: string;
  /** The value for each placeholder. */
  readonly bind?: (...given: Arguments) => readonly unknown[];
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

type Write<Arguments extends unknown[], Result> = QueryDefinition<
  (...given: Arguments) => Promise<Result>
>;

function bindValues<Arguments extends unknown[]>(
  { bind }: Sql<Arguments>,
  given: Arguments,
  name: string,
): readonly unknown[] {
  try {
    return bind ? bind(...given) : [];
  } catch (error) {
    throw new DatabaseError('parameter', `bad parameters: ${messageOf(error)}`, name, error);
  }
}

function outcome<Row>(
  { rows, changes, lastInsertId }: SqlResult,
  { decode }: Partial<Rows<Row>>,
  name: string,
): Row[] | WriteResult {
  return decode ? decodeRows(rows, decode, name) : { changes, lastInsertId };
}

export function defineRead<Row, Arguments extends unknown[] = []>(
  definition: Sql<Arguments> & Rows<Row> & Reads,
): QueryDefinition<(...given: Arguments) => ReadQuery<Row>> {
  const { sql, width, reads, decode, single = false } = definition;
  return (session, name) => {
    const base = { name, sql, width, single: false };
    // A migrated table may lack its declared key, so `all` and `watch` never count on it.
    const statement = { ...base, reads, decode, forOneRow: { ...base, single } };
    return (...given) => new BoundRead(session, statement, bindValues(definition, given, name));
  };
}

export function defineWrite<Row, Arguments extends unknown[] = []>(
  definition: Sql<Arguments> & Writes & Rows<Row>,
): Write<Arguments, Row[]>;
export function defineWrite<Arguments extends unknown[] = []>(
  definition: Sql<Arguments> & Writes,
): Write<Arguments, WriteResult>;
export function defineWrite<Row, Arguments extends unknown[]>(
  definition: Sql<Arguments> & Writes & Partial<Rows<Row>>,
): Write<Arguments, Row[] | WriteResult> {
  const { sql, width = 0, writes } = definition;
  return (session, name) => {
    const statement: SessionStatement = { name, sql, width, writes };
    const finish = (result: SqlResult): Row[] | WriteResult => outcome(result, definition, name);
    // Not `async`: setting up a function that may pause shows in a loop of inserts.
    return (...given) => {
      try {
        const result = session.execute(statement, bindValues(definition, given, name));
        return result instanceof Promise ? result.then(finish) : Promise.resolve(finish(result));
      } catch (error) {
        return Promise.reject(error);
      }
    };
  };
}

interface Group<Arguments extends unknown[]> extends Writes {
  readonly statements: readonly Sql<Arguments>[];
}

/** Statements that run as one transaction. Rows are the last one's, and `changes` is their sum. */
export function defineGroup<Row, Arguments extends unknown[] = []>(
  definition: Group<Arguments> & Rows<Row>,
): Write<Arguments, Row[]>;
export function defineGroup<Arguments extends unknown[] = []>(
  definition: Group<Arguments>,
): Write<Arguments, WriteResult>;
export function defineGroup<Row, Arguments extends unknown[]>(
  definition: Group<Arguments> & Partial<Rows<Row>>,
): Write<Arguments, Row[] | WriteResult> {
  const { statements, writes, width = 0 } = definition;
  return (session, name) =>
    async (...given) => {
      const values = statements.map((statement) => bindValues(statement, given, name));
      return session.transaction(async (inside) => {
        let total: SqlResult = { columns: [], rows: [], changes: 0, lastInsertId: 0 };
        for (const [index, { sql }] of statements.entries()) {
          const statement = { name, sql, writes, width: index === values.length - 1 ? width : 0 };
          const result = await inside.execute(statement, values[index]);
          total = { ...result, changes: total.changes + result.changes };
        }
        return outcome(total, definition, name);
      });
    };
}
