import type { Table } from '../../ir/database.js';

/** The UNIQUE sets of columns, other than the key, by which the API can name a row. */
export function addressesOf(
  table: Table,
  key: readonly string[],
  fed: readonly string[],
): (readonly string[])[] {
  return [table.primaryKey, ...table.uniqueKeys].filter(
    (columns) =>
      columns.length > 0 &&
      columns.every((column) => fed.includes(column)) &&
      !key.every((column) => columns.includes(column)),
  );
}
