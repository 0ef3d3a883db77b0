import { DatabaseError } from '../database-error.js';
import type { Dialect } from '../dialect.js';
import type { SessionStatement } from '../session.js';

/** Converts booleans for the engine, and rejects values that it would silently store as NULL. */
export function storedParameters(
  values: readonly unknown[],
  statement: SessionStatement,
  dialect: Dialect,
): readonly unknown[] {
  let converted: unknown[] | undefined;
  for (let index = 0; index < values.length; index++) {
    const value = values[index];
    if (typeof value === 'string') continue;
    if (value === undefined || (Number.isNaN(value) && !dialect.storesNaN)) {
      const message = `the value for placeholder ${index + 1} is ${value}. Pass null to mean NULL.`;
      throw new DatabaseError('parameter', message, statement.name);
    }
    if (typeof value !== 'boolean') continue;
    const stored = dialect.boolean(value);
    if (stored !== value) (converted ??= values.slice())[index] = stored;
  }
  return converted ?? values;
}
