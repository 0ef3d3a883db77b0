import { messageOf } from '../values/thrown.js';
import { DatabaseError } from './database-error.js';
import type { SqlResult, WriteResult } from './driver.js';
import {
  BoundEffect,
  BoundRead,
  decodeRows,
  type EffectQuery,
  type ReadQuery,
  type ReadStatement,
  type RowDecoder,
} from './read-query.js';
import type { Session } from './session.js';
import type { NamedSql } from './migrate/check-statements.js';
import { sortedSql, type SortKeys } from './sort-order.js';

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
  readonly unparsed?: readonly number[];
}

interface Reads {
  readonly reads: readonly string[];
  readonly single?: boolean;
  readonly order?: SortKeys;
}

interface Writes {
  readonly writes: readonly string[];
}

/** The method of a write. */
export interface WriteMethod<Arguments extends Given, Result> {
  (...given: Arguments): Promise<Result>;
  /** Runs it once for each item, in one transaction. Gives all their rows, or the sum of their changes. */
  many(items: Iterable<Arguments[0]>): Promise<Result>;
}

// Generated code states each statement's type with these, as `isolatedDeclarations` asks.
export type ReadDefinition<Row, Arguments extends Given = []> = QueryDefinition<
  (...given: Arguments) => ReadQuery<Row>
>;
export type EffectDefinition<Row, Arguments extends Given = []> = QueryDefinition<
  (...given: Arguments) => EffectQuery<Row>
>;
export type WriteDefinition<Result, Arguments extends Given = []> = QueryDefinition<
  WriteMethod<Arguments, Result>
>;

/** The SQL behind each definition, for checking it against a database that Tenon does not migrate. */
const sqlOf = /* @__PURE__ */ new WeakMap<object, readonly string[]>();

export function statementsOf(
  files: Readonly<Record<string, Readonly<Record<string, object>>>>,
): NamedSql[] {
  return Object.entries(files).flatMap(([key, file]) =>
    Object.entries(file).flatMap(([name, definition]) =>
      (sqlOf.get(definition) ?? []).map((sql) => ({ name: `${key}.${name}`, sql })),
    ),
  );
}

function bindValues(bind: Sql<Given>['bind'], given: unknown, name: string): unknown[] {
  try {
    return bind ? bind(given) : [];
  } catch (error) {
    throw new DatabaseError('parameter', `bad parameters: ${messageOf(error)}`, name, error);
  }
}

export function defineRead<Row, Arguments extends Given = []>(
  definition: Sql<Arguments> & Rows<Row> & Reads,
): ReadDefinition<Row, Arguments>;
export function defineRead<Row>(
  definition: Sql<Given> & Rows<Row> & Reads,
): QueryDefinition<(...given: Given) => ReadQuery<Row>> {
  return readDefinition<Row>(definition, BoundRead);
}

/** A read that calls a function for its effect, or locks rows. */
export function defineEffect<Row, Arguments extends Given = []>(
  definition: Sql<Arguments> & Rows<Row> & Reads,
): EffectDefinition<Row, Arguments>;
export function defineEffect<Row>(
  definition: Sql<Given> & Rows<Row> & Reads,
): QueryDefinition<(...given: Given) => ReadQuery<Row>> {
  return readDefinition<Row>(definition, BoundEffect);
}

function readDefinition<Row>(
  definition: Sql<Given> & Rows<Row> & Reads,
  Bound: typeof BoundRead<Row>,
): QueryDefinition<(...given: Given) => ReadQuery<Row>> {
  const { bind, width, reads, decode, unparsed, order, single = false } = definition;
  function define(session: Session, name: string): (...given: Given) => ReadQuery<Row> {
    function prepare(sql: string): ReadStatement<Row> {
      const base = { name, sql, width, single: false, ...(unparsed && { unparsed }) };
      // A migrated table may lack its declared key, so `all` and `watch` never count on it.
      return {
        ...base,
        reads,
        decode,
        all: session.prepare(base),
        one: session.prepare({ ...base, single }),
      };
    }
    if (!order) {
      const statement = prepare(definition.sql);
      return (given) => new Bound(session, statement, bindValues(bind, given, name));
    }
    const variants = new Map<string, ReadStatement<Row>>();
    return (given) => {
      const sql = sortedSql(definition.sql, order, given, name);
      const statement = variants.get(sql) ?? prepare(sql);
      variants.set(sql, statement);
      return new Bound(session, statement, bindValues(bind, given, name));
    };
  }
  sqlOf.set(define, [definition.sql]);
  return define;
}

/** Adds `many` to the method of a write. */
function writeDefinition<Row>(
  sql: readonly string[],
  hasRows: boolean,
  single: QueryDefinition<(...given: Given) => Promise<Row[] | WriteResult>>,
): WriteDefinition<Row[] | WriteResult, Given> {
  const define: WriteDefinition<Row[] | WriteResult, Given> = (session, name) =>
    Object.assign(single(session, name), {
      many: (items: Iterable<unknown>) =>
        session.transaction(async (inside) => {
          const run = single(inside, name);
          const rows: Row[] = [];
          let total: WriteResult = { changes: 0, lastInsertId: 0 };
          for (const item of items) {
            const result = await run(item);
            if (Array.isArray(result)) for (const row of result) rows.push(row);
            else total = { ...result, changes: total.changes + result.changes };
          }
          return hasRows ? rows : total;
        }),
    });
  sqlOf.set(define, sql);
  return define;
}

export function defineWrite<Row, Arguments extends Given = []>(
  definition: Sql<Arguments> & Writes & Rows<Row>,
): WriteDefinition<Row[], Arguments>;
export function defineWrite<Arguments extends Given = []>(
  definition: Sql<Arguments> & Writes,
): WriteDefinition<WriteResult, Arguments>;
export function defineWrite<Row>(
  definition: Sql<Given> & Writes & Partial<Rows<Row>>,
): WriteDefinition<Row[] | WriteResult, Given> {
  const { sql, bind, width = 0, writes, decode, unparsed } = definition;
  return writeDefinition<Row>([sql], decode !== undefined, (session, name) => {
    const statement = { name, sql, width, writes, ...(unparsed && { unparsed }) };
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
  });
}

interface Group<Arguments extends Given> extends Writes {
  readonly statements: readonly Sql<Arguments>[];
}

/** Statements that run as one transaction. Rows are the last one's, and `changes` is their sum. */
export function defineGroup<Row, Arguments extends Given = []>(
  definition: Group<Arguments> & Rows<Row>,
): WriteDefinition<Row[], Arguments>;
export function defineGroup<Arguments extends Given = []>(
  definition: Group<Arguments>,
): WriteDefinition<WriteResult, Arguments>;
export function defineGroup<Row>(
  definition: Group<Given> & Partial<Rows<Row>>,
): WriteDefinition<Row[] | WriteResult, Given> {
  const { statements, writes, width = 0, decode, unparsed } = definition;
  const texts = statements.map(({ sql }) => sql);
  return writeDefinition<Row>(texts, decode !== undefined, (session, name) => async (given) => {
    const values = statements.map(({ bind }) => bindValues(bind, given, name));
    return session.transaction(async (inside) => {
      let total: SqlResult = { columns: [], rows: [], changes: 0, lastInsertId: 0 };
      for (const [index, { sql }] of statements.entries()) {
        const isLast = index === values.length - 1;
        const statement = {
          name,
          sql,
          writes,
          width: isLast ? width : 0,
          ...(isLast && unparsed && { unparsed }),
        };
        const result = await inside.execute(statement, values[index]);
        total = { ...result, changes: total.changes + result.changes };
      }
      const { rows, changes, lastInsertId } = total;
      return decode ? decodeRows(rows, decode, name) : { changes, lastInsertId };
    });
  });
}
