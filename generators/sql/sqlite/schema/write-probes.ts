import { quoteName } from '../../text/tokens.js';
import type { StoredColumn } from './stored-schema.js';

/** Statements to prepare and never run: they make SQLite compile a table's triggers and cascades. */
export function writeProbes(
  table: string,
  columns: readonly StoredColumn[],
): Record<'INSERT' | 'UPDATE' | 'DELETE', string> {
  const target = quoteName(table);
  const names = columns
    .filter(({ hidden, generated }) => !hidden && !generated)
    .map(({ name }) => quoteName(name));
  return {
    INSERT: `INSERT INTO ${target} (${names.join()}) VALUES (${names.map(() => 'NULL').join()})`,
    UPDATE: `UPDATE ${target} SET ${names.map((name) => `${name} = NULL`).join()}`,
    DELETE: `DELETE FROM ${target}`,
  };
}
