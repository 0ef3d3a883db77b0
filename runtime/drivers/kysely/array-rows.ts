import type { QueryResult } from 'kysely';
import type { SqlResult, SqlStatement } from '../../database/driver.js';
import { fromEngine, narrowInteger } from '../../database/sqlite-values.js';

export type RunQuery = (
  sql: string,
  values: unknown[],
) => Promise<QueryResult<Record<string, unknown>>>;

/**
 * Converts Kysely's rows to arrays. They arrive as objects, which drop a column whose name repeats
 * and reorder one whose name is a number. Such a read is run again with its columns renamed.
 */
export async function arrayRows(
  run: RunQuery,
  { sql, width }: SqlStatement,
  values: unknown[],
): Promise<SqlResult> {
  let result = await run(sql, values);
  let columns = Object.keys(result.rows[0] ?? {});
  const writes = /\breturning\b/i.test(sql);
  const isJumbled = columns.length !== width || (width > 1 && /^\d+$/.test(columns[0] ?? ''));
  if (width && result.rows.length > 0 && isJumbled) {
    if (writes)
      throw new Error('With this driver, each column of RETURNING needs a name of its own.');
    columns = Array.from({ length: width }, (_, index) => `c${index}`);
    result = await run(
      `WITH _tenon_rows (${columns.join(', ')}) AS (\n${sql}\n) SELECT * FROM _tenon_rows`,
      values,
    );
  }
  return {
    columns,
    rows: result.rows.map((row) => columns.map((column) => fromEngine(row[column]))),
    changes: Number(result.numAffectedRows ?? (writes ? result.rows.length : 0)),
    lastInsertId: narrowInteger(result.insertId ?? 0),
  };
}
