import { DatabaseError } from '../database-error.js';
import type { SqlDialect } from '../driver.js';
import type { SessionStatement } from '../session.js';

/** Refuses what an engine would store as NULL in silence, and gives SQLite 1 and 0 for booleans. */
export function storedParameters(
  values: readonly unknown[],
  statement: SessionStatement,
  dialect: SqlDialect,
): readonly unknown[] {
  let converted: unknown[] | undefined;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'string') continue;
    if (value === undefined || (dialect === 'sqlite' && Number.isNaN(value))) {
      const message = `the value for placeholder ${index + 1} is ${value}. Pass null to mean NULL.`;
      throw new DatabaseError('parameter', message, statement.name);
    }
    if (typeof value === 'boolean' && dialect === 'sqlite') {
      (converted ??= values.slice())[index] = value ? 1 : 0;
    }
  }
  return converted ?? values;
}
