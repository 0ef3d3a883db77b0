import { dialectOf } from '../dialect.js';
import { toDatabaseError } from '../database-error.js';
import type { Awaitable, Cursor, Driver, SqlResult } from '../driver.js';
import type { SessionStatement } from '../session.js';

const BATCH_SIZE = 500;
const IS_QUERY = /^[\s(]*(SELECT|WITH|VALUES|TABLE)\b/i;

type Execute = (statement: SessionStatement, values: readonly unknown[]) => Awaitable<SqlResult>;

/** The session that a cursor is opened in. */
export interface CursorHost {
  readonly driver: Driver;
  readonly inTransaction: boolean;
  readonly execute: Execute;
  /** Runs a step of the driver's own cursor in its turn among the session's calls. */
  inTurn<Result>(step: () => Awaitable<Result>): Promise<Result>;
}

let cursorCount = 0;

export async function* readBatches(
  host: CursorHost,
  statement: SessionStatement,
  values: readonly unknown[],
): AsyncGenerator<SqlResult['rows']> {
  try {
    const cursor = await openCursor(host, statement, values);
    if (!cursor) return yield (await host.execute(statement, values)).rows;
    try {
      for (let count = BATCH_SIZE; count === BATCH_SIZE;) {
        const rows = await cursor.read(BATCH_SIZE);
        count = rows.length;
        yield rows;
      }
    } finally {
      await cursor.close();
    }
  } catch (error) {
    throw toDatabaseError(error, statement.name);
  }
}

async function openCursor(
  { driver, inTransaction, execute, inTurn }: CursorHost,
  statement: SessionStatement,
  values: readonly unknown[],
): Promise<Cursor | undefined> {
  if (!dialectOf(driver).declaresCursors) {
    const cursor = await inTurn(() => driver.iterate?.(statement, values, { inTransaction }));
    return (
      cursor && { read: (count) => inTurn(() => cursor.read(count)), close: () => cursor.close() }
    );
  }
  if (!IS_QUERY.test(statement.sql)) return undefined;
  // On a single connection, a held cursor lets other calls and transactions run meanwhile.
  if (inTransaction || !driver.concurrent || !driver.reserve)
    return declare(execute, statement, values, inTransaction ? '' : ' WITH HOLD');

  const connection = await driver.reserve();
  const run: Execute = (one, given) => connection.execute(one, given);
  async function close(): Promise<void> {
    let isBroken = true;
    try {
      await run({ sql: 'COMMIT', once: true }, []);
      isBroken = false;
    } finally {
      await connection.release(isBroken);
    }
  }
  try {
    await run({ sql: 'BEGIN', once: true }, []);
    return { ...(await declare(run, statement, values, '')), close };
  } catch (error) {
    await close().catch(() => undefined);
    throw error;
  }
}

async function declare(
  execute: Execute,
  statement: SessionStatement,
  values: readonly unknown[],
  hold: string,
): Promise<Cursor> {
  const name = `tenon_cursor_${++cursorCount}`;
  const command = (sql: string): SessionStatement => ({ ...statement, sql, once: true });
  await execute(command(`DECLARE ${name} NO SCROLL CURSOR${hold} FOR ${statement.sql}`), values);
  return {
    read: async (count) => (await execute(command(`FETCH ${count} FROM ${name}`), [])).rows,
    async close() {
      try {
        await execute(command(`CLOSE ${name}`), []);
      } catch {
        // Its transaction or its connection has ended, and the cursor with it.
      }
    },
  };
}
