import { rulesOf } from '../../ir/dialects.js';
import type { SqlOptions } from '../../config/sql-config.js';
import { errorAt, type Diagnostic } from '../../diagnostics/diagnostic.js';
import { didYouMean } from '../../diagnostics/did-you-mean.js';
import { tableName, type Table } from '../../ir/database.js';
import type { Place } from '../../ir/source.js';
import { foldCase } from '../text/tokens.js';

/** An entry of `sql.columns`, such as `INTEGER AS Date`. Either half may be left out. */
export interface ColumnSetting {
  readonly sqlType: string | undefined;
  readonly annotation: string | undefined;
  readonly at: Place;
}

type Named = Pick<Table, 'name' | 'schema'>;

function isKeyOf(
  key: string,
  { name, schema = 'public' }: Named,
  column: string,
  options: SqlOptions,
): boolean {
  if (!rulesOf(options.dialect).hasSchemas) return foldCase(key) === foldCase(`${name}.${column}`);
  const isOnPath = (options.searchPath ?? ['public']).includes(schema);
  return key === `${schema}.${name}.${column}` || (isOnPath && key === `${name}.${column}`);
}

export function columnSetting(
  options: SqlOptions,
  table: Named,
  column: string,
): ColumnSetting | undefined {
  const [key, text] =
    Object.entries(options.columns).find(([own]) => isKeyOf(own, table, column, options)) ?? [];
  if (key === undefined || text === undefined) return undefined;
  const [, sqlType = text, annotation] = /^(.*?)\s*\bAS\s+(.*)$/is.exec(text.trim()) ?? [];
  return { sqlType: sqlType || undefined, annotation, at: { config: ['sql', 'columns', key] } };
}

export function unknownColumnErrors(options: SqlOptions, tables: readonly Table[]): Diagnostic[] {
  return Object.keys(options.columns)
    .filter(
      (key) =>
        !tables.some((table) =>
          table.columns.some(({ name }) => isKeyOf(key, table, name, options)),
        ),
    )
    .map((key) => {
      const known = tables.flatMap((table) =>
        table.columns.map(({ name }) => `${tableName(table)}.${name}`),
      );
      const hint =
        didYouMean(key, known) ?? 'Write it as `table.column`, with the names that SQL uses.';
      return errorAt(
        'sql/unknown-column',
        `There is no column \`${key}\`.`,
        { config: ['sql', 'columns', key] },
        hint,
      );
    });
}
