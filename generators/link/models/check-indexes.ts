import { warningAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import type { AppTable } from '../../ir/app.js';
import { tableName } from '../../ir/database.js';

/**
 * Warns of enforced foreign keys to a model's table that no index serves. For each row that a
 * sign-out or an eviction removes, the database would read the whole table that refers to it.
 */
export function unindexedForeignKeys(tables: readonly AppTable[]): Diagnostic[] {
  const stored = new Set(
    tables.filter(({ fed }) => fed.length > 0).map(({ table }) => tableName(table)),
  );
  return tables.flatMap(({ table, references }) =>
    references.flatMap(({ columns, table: parent, onDelete }) => {
      const isIndexed = columns.some((column) => table.indexed.includes(column));
      if (onDelete === undefined || isIndexed || !stored.has(parent)) return [];
      const own = `${tableName(table)} (${columns.join(', ')})`;
      return warningAt(
        'link/unindexed-foreign-key',
        `The foreign key \`${own}\` has no index, so removing each cached row of \`${parent}\` reads the whole table.`,
        table.columns.find(({ name }) => name === columns[0])?.at ?? table.at,
        `Add \`CREATE INDEX ${[table.name, ...columns].join('_')} ON ${own};\`.`,
      );
    }),
  );
}
