import type { TextConnection } from './backend.js';
import { queryConfig, type PoolClient } from './pool.js';
import { mayBeStale, type StatementNames } from './statement-names.js';

/** After this many runs in one transaction, preparing repays its savepoint. */
const RUNS_BEFORE_PREPARING = 8;

/**
 * Runs the statements of one transaction. A prepared statement that is out of date would abort it,
 * so a statement runs unprepared until it proves to be in a loop, and is then tried under a
 * savepoint. Once that has worked it is safe, as the transaction's locks keep its tables as they are.
 */
export function transactionStatements(
  client: PoolClient,
  names: StatementNames | undefined,
): TextConnection['query'] {
  const runs = new Map<string, number>();
  const proven = new Map<string, string>();
  return async ({ sql, once }, values) => {
    const known = proven.get(sql);
    if (known !== undefined || once || !names || values.length === 0)
      return client.query(queryConfig(sql, known), values);
    const count = runs.get(sql) ?? 0;
    runs.set(sql, count + 1);
    if (count < RUNS_BEFORE_PREPARING) return client.query(queryConfig(sql), values);

    try {
      await client.query(queryConfig('SAVEPOINT tenon_prepare'), []);
    } catch {
      // No transaction is open, or it has failed, which the statement itself will say.
      runs.set(sql, -Infinity);
      return client.query(queryConfig(sql), values);
    }
    let name = names.nameOf(sql);
    const result = await client
      .query(queryConfig(sql, name), values)
      .catch(async (error: unknown) => {
        if (!mayBeStale(error)) throw error;
        await client.query(queryConfig('ROLLBACK TO tenon_prepare'), []);
        const fresh = await client.query(queryConfig(sql), values);
        names.forget(sql, error);
        name = '';
        return fresh;
      });
    await client.query(queryConfig('RELEASE tenon_prepare'), []);
    proven.set(sql, name);
    return result;
  };
}
